import { createHash } from "node:crypto";
import { Pipeline, Rolling } from "nopeek";
import { readState, writeState } from "nopeek/node";
import { expect, onTestFinished, test } from "vitest";
import { LIMITS } from "../../node/limits.js";
import { jsonPieces, parsePieces } from "../../node/state/json-pieces.js";
import { workspace } from "../command/workspace.js";

const AWKWARD = JSON.parse(String.raw`{
  "empty": [[], {}, [[]], ""], "__proto__": { "7": [1, 2], "a\"]}": "x,\\", "\\": { "[": null } },
  "long": "${'é😀,]\\"'.repeat(30)}", "deep": [[[[{ "k": [1e-7, -0.5, true, false, "}"] }, 3]]], 4]
}`);

async function* inChunks(text, length) {
  for (let at = 0; at < text.length; at += length) yield text.slice(at, at + length);
}

function lowerPieces(jsonPiece) {
  const usual = LIMITS.jsonPiece;
  onTestFinished(() => void Object.assign(LIMITS, { jsonPiece: usual }));
  Object.assign(LIMITS, { jsonPiece });
}

test.each([1, 2, 3, 7, 20, 64, 300])(
  "pieces of %i make the text of JSON.stringify, and parse as it does",
  async (length) => {
    const value = { absent: undefined, list: [undefined, 1], AWKWARD };
    const text = JSON.stringify(value);
    expect([...jsonPieces(value, length)].join("")).toBe(text);
    for (const written of [text, ` ${JSON.stringify(value, null, 4)}\n\n`, "[      ]", ' "text" '])
      expect(JSON.stringify(await parsePieces(inChunks(written, 1), length))).toBe(
        JSON.stringify(JSON.parse(written)),
      );
  },
);

test("text with any one character left out or doubled, or cut short, is refused just where JSON.parse refuses it", async () => {
  const text = '{"a":[[1,2],{"b":"x\\"]"},[],30],"c":{"d":[4,[5,6]]}}';
  const outcomeOf = async (parse) => {
    try {
      return JSON.stringify(await parse());
    } catch (error) {
      return error.name;
    }
  };
  for (let at = 0; at < text.length; at++) {
    const head = text.slice(0, at);
    for (const damaged of [head, head + text.slice(at + 1), head + text[at] + text.slice(at)]) {
      const expected = await outcomeOf(() => JSON.parse(damaged));
      for (const length of [1, 5, 12])
        expect(await outcomeOf(() => parsePieces(inChunks(damaged, 2), length)), damaged).toBe(expected);
    }
  }
});

test("a state is written in bounded pieces as the file that JSON.stringify gives, and is read back", async () => {
  lowerPieces(2000);
  const range = (values) => Math.max(...values) - Math.min(...values);
  const steps = [new Rolling({ columns: "x", window: 2, functions: [range], name: "r" })];
  const pipeline = new Pipeline({ groupBy: "id", steps });
  const x = Array.from({ length: 500 }, (_, row) => row);
  pipeline.fit({ id: x.map((row) => `user ${row}`), x });
  const lengths = [...jsonPieces(pipeline.toJSON(), 2000)].map(({ length }) => length);
  expect(Math.max(...lengths)).toBeLessThan(4000);

  const space = workspace({});
  const text = JSON.stringify(pipeline);
  const written = writeState(space.path("s.json"), pipeline);
  pipeline.update({ id: "user 7", x: 1000 });
  await written;
  expect(space.read("s.json")).toBe(text);
  const loaded = await readState(space.path("s.json"), { functions: [range] });
  expect(loaded.update({ id: "user 7", x: 10 }).x__r__range).toBe(3);
});

test("a state with so many groups that its lists are packed goes through in pieces too", async () => {
  lowerPieces(5000);
  const sums = new Rolling({ groupBy: "id", columns: "x", window: 2, functions: ["sum"], name: "r" });
  const id = Array.from({ length: 10_000 }, (_, row) => row);
  sums.fit({ id, x: id.map((row) => row + 0.5) });
  const path = workspace({}).path("s.json");
  await writeState(path, sums);
  expect((await readState(path)).update({ id: 9999, x: 1 }).x__r__sum).toBe(10_000.5);
});

test("the command saves the same file in pieces as whole, and its checksum still guards it", async () => {
  const rows = Array.from({ length: 300 }, (_, row) => `g${row},${row}\n`).join("");
  const definition = { groupBy: "id", steps: [{ type: "Lags", options: { lags: [1] } }] };
  const space = workspace({ "p.json": definition, "a.csv": `id,x\n${rows}`, "b.csv": "id,x\ng250,1\n" });
  await space.call("fit p.json a.csv --state whole.json");
  lowerPieces(100);
  await space.call("fit p.json a.csv --state s.json");
  const text = space.read("s.json");
  expect(text).toBe(space.read("whole.json"));
  const { checksum, ...body } = JSON.parse(text);
  expect(checksum).toBe(`sha256:${createHash("sha256").update(JSON.stringify(body)).digest("hex")}`);
  expect((await space.call("transform s.json b.csv")).output).toBe("id,x,x__lags__lag_1\ng250,1,250\n");

  space.write("edited.json", text.replace('"g250"', '"g25O"'));
  space.write("cut.json", text.slice(0, text.length / 2));
  await expect(readState(space.path("edited.json"))).rejects.toThrow(/checksum does not match/);
  await expect(readState(space.path("cut.json"))).rejects.toThrow(/truncated or damaged/);
});
