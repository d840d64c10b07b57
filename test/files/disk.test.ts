import fs, { lstatSync, mkdirSync, symlinkSync, utimesSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { basename } from "node:path";
import { writeTable } from "nopeek/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { newSidePath } from "../../node/disk/side-files.js";
import { workspace } from "../command/workspace.js";

const FILES = { "p.json": { steps: [{ type: "Lags" }] }, "a.csv": "x\n1\n" };

function failRenames(code, count) {
  const spy = vi.spyOn(fs, "renameSync");
  for (let made = 0; made < count; made++)
    spy.mockImplementationOnce(() => {
      throw Object.assign(new Error(code), { code });
    });
  syncBuiltinESMExports();
  onTestFinished(() => {
    spy.mockRestore();
    syncBuiltinESMExports();
  });
  return spy;
}

test("a rename that is refused for a moment, as on Windows, is tried again", async () => {
  const space = workspace({ "a.csv": "old" });
  const spy = failRenames("EPERM", 2);
  await writeTable(space.path("a.csv"), { x: [1] });
  expect([space.read("a.csv"), spy.mock.calls.length]).toEqual(["x\n1\n", 3]);
});

test("any other failure of a rename leaves the old file", async () => {
  const space = workspace({ "a.csv": "old" });
  failRenames("EROFS", 1);
  await expect(writeTable(space.path("a.csv"), { x: [1] })).rejects.toThrow(/read-only/);
  expect([space.list(), space.read("a.csv")]).toEqual([["a.csv"], "old"]);
});

test("links to a state that is yet to be made stay links", async () => {
  const space = workspace(FILES);
  mkdirSync(space.path("store"));
  symlinkSync("store/current.json", space.path("s.json"));
  symlinkSync("first.json", space.path("store/current.json"));
  expect((await space.call("fit p.json a.csv --state s.json")).status).toBe(0);
  expect(lstatSync(space.path("s.json")).isSymbolicLink()).toBe(true);
  expect(JSON.parse(space.read("store/first.json")).type).toBe("Pipeline");
});

test.each([
  ["before its process started is dead", Date.now() - 1000 * (process.uptime() + 3600), 0],
  ["since its process started is alive", Date.now() - 1000 * process.uptime(), 1],
])("where the system gives no start time, a lock written %s", async (_, writtenAt, status) => {
  const space = workspace(FILES);
  const lock = basename(newSidePath(space.path("s.json"), "lock")).replace(
    new RegExp(`-${process.pid}-\\d*-`),
    `-${process.pid}--`,
  );
  space.write(lock, "");
  utimesSync(space.path(lock), new Date(writtenAt), new Date(writtenAt));
  expect((await space.call("fit p.json a.csv --state s.json")).status).toBe(status);
});
