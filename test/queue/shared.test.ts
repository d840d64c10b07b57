import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { AsOfJoin, Consolidator, CrossSectional, Lags, Pipeline, Rolling, StandardScaler } from "nopeek";
import { SharedPipeline } from "nopeek/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { workspace } from "../command/workspace.js";
import { closedPort, startRedis, urlOf } from "./cluster.js";

const HOUR = 3_600_000;
const RACER = fileURLToPath(new URL("racer.mjs", import.meta.url));
const byUser = { time: "t", groupBy: "user" };
const lag = (options) => new Lags({ columns: "x", lags: [1], ...options });
const event = (hours, user, x) => ({ t: hours * HOUR, user, x });

function fitted(options, rows = [event(0, "a", 1)], steps = [lag()]) {
  const pipeline = new Pipeline({ ...byUser, steps, ...options });
  pipeline.fit(rows);
  return pipeline;
}

async function opened(opening) {
  const shared = await opening;
  onTestFinished(() => shared.close());
  return shared;
}

const create = (redis, pipeline, options) =>
  opened(SharedPipeline.create(pipeline, { redis, name: "p", ...options }));
const join = (redis, options) => opened(SharedPipeline.connect({ redis, name: "p", ...options }));
const outcomeOf = (work) =>
  Promise.resolve()
    .then(work)
    .catch(({ code, message }) => ({ code, message }));
const groupsIn = async (client) =>
  (await client.keys("*:group:*")).map((key) => key.split(":group:")[1]).sort();

test("two servers answer a backfill's later rows as one local run does: late, bad, corrected and expired ones too", async () => {
  const { url, client } = await startRedis();
  let seed = 1;
  function random(below) {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % below;
  }
  const users = ["a", "b:c", "__proto__", "é *", "e", "f"];
  const rowAt = (hours) => ({
    t: new Date(hours * HOUR),
    user: users[random(6)],
    x: random(9) ? random(100) / 7 : null,
  });
  const local = fitted(
    { expireAfter: "9h", revisable: 3, onWarning: "ignore" },
    Array.from({ length: 30 }, (_, hour) => rowAt(hour)),
    [
      new StandardScaler({ columns: "x" }),
      new Rolling({ columns: "x", window: ["5h", 3], functions: ["count", "mean", "max"], name: "r" }),
    ],
  );
  const servers = [await create(url, local), await join(url)];
  const codes = new Set();
  for (let hour = 30; hour < 400; hour++) {
    const row = { ...rowAt(hour - (random(4) ? 0 : random(14))), ...(random(30) ? {} : { x: "oops" }) };
    const call = [
      (feature) => feature.update(row),
      (feature) => feature.update(row),
      async (feature) => (await feature.revise(row)).toRows(),
      (feature) => feature.preview(row),
      (feature) => feature.valuesAt(row.user, row.t),
      (feature) => feature.latest(row.user),
    ][random(6)];
    const expected = await outcomeOf(() => call(local));
    expect(await outcomeOf(() => call(servers[random(2)]))).toEqual(expected);
    expect(await groupsIn(client)).toEqual(local.groups().sort());
    codes.add(expected?.code);
  }
  expect(codes).toEqual(new Set([undefined, "TIME_ORDER", "NOT_A_NUMBER"]));
});

test("calls that are made together keep their order, and a quick key does not expire a queued one", async () => {
  const { url } = await startRedis();
  const local = fitted({ expireAfter: "2h" });
  const shared = await create(url, local);
  const rows = Array.from({ length: 60 }, (_, row) =>
    event(row + 1, row % 10 === 9 ? `rare ${row}` : "a", row),
  );
  const reused = {};
  const answers = await Promise.all(rows.map((row) => shared.update(Object.assign(reused, row))));
  expect(answers).toEqual(rows.map((row) => local.update(row)));
});

test("keys leave by the events' time, however many at once, and get a wall-clock life only after that", async () => {
  const { url, client } = await startRedis();
  const backfill = Array.from({ length: 1200 }, (_, user) => event(0, user, user));
  const shared = await create(url, fitted({ expireAfter: "2h" }, backfill));
  expect(await client.pttl((await client.keys("*:group:7"))[0])).toBe(-1);
  await shared.update(event(2, "new", 1));
  expect(await groupsIn(client)).toEqual(["new"]);

  const patient = await join(url, { lingerSeconds: 60 });
  const [key] = await client.keys("*:group:new");
  await patient.update(event(9, "ahead", 1));
  expect(await client.ttl(key)).toBeGreaterThan(50);
  expect((await patient.update(event(3, "new", 2))).x__lags__lag_1).toBe(1);
  expect(await client.ttl(key)).toBe(-1);
});

test("a repeated id gets the first answer and is not counted, on any server", async () => {
  const { url, client } = await startRedis();
  const local = fitted({ allowEqualTimes: true, revisable: 2 }, undefined, [
    new Rolling({ columns: "x", window: "1d", functions: ["sum"], name: "r" }),
  ]);
  const [one, other] = [await create(url, local, { idSeconds: 90 }), await join(url)];
  const row = { ...event(1, "a", 10), t: new Date(HOUR), gap: Number.NaN };
  const first = await one.update(row, { id: "e1" });
  expect(first).toEqual({ ...row, x__r__sum: 11 });
  expect(await client.ttl((await client.keys("*:event:*"))[0])).toBeGreaterThan(80);
  const twins = await Promise.all([one, other].map((shared) => shared.update(event(2, "a", 100), { id: 2 })));
  expect(twins.map(({ x__r__sum }) => x__r__sum)).toEqual([111, 111]);
  expect(await other.update(row, { id: "e1" })).toEqual(first);
  for (const shared of [one, other])
    expect([...(await shared.revise({ ...row, x: 20 }, { id: "e1" })).column("x__r__sum")]).toEqual([
      21, 121,
    ]);
});

test("a write whose answer is lost fails, is not sent again, and its retry counts once", async () => {
  const { url, port } = await startRedis();
  await create(url, fitted({ allowEqualTimes: true }));
  let losesAnswer = true;
  const relay = createServer((near) => {
    const far = connect(port, "127.0.0.1");
    let isWriting = false;
    near.on("data", (bytes) => {
      isWriting = losesAnswer && bytes.includes("$4\r\neval\r\n");
      far.write(bytes);
    });
    far.on("data", (bytes) => (isWriting ? near.destroy() : near.write(bytes)));
    near.on("close", () => far.destroy()).on("error", () => {});
  }).listen(0, "127.0.0.1");
  await once(relay, "listening");
  onTestFinished(() => void relay.close());
  const shared = await join(urlOf(relay.address().port));
  await expect(shared.update(event(1, "a", 2), { id: 1 })).rejects.toThrow(/may have been counted/);
  losesAnswer = false;
  expect(await shared.latest("a")).toEqual({ x__lags__lag_1: 1 });
  expect((await shared.update(event(1, "a", 2), { id: 1 })).x__lags__lag_1).toBe(1);
});

test("two processes race on the same keys, one is killed and Redis restarts: every event counts once", async () => {
  const durable = ["--appendonly", "yes", "--appendfsync", "always", "--dir", workspace({}).folder];
  const redis = await startRedis(undefined, durable);
  const [each, keyCount] = [150, 3];
  const sums = new Rolling({
    columns: ["one", "id"],
    window: 1000,
    minPeriods: 1,
    functions: ["sum"],
    name: "r",
  });
  const pipeline = new Pipeline({ groupBy: "user", steps: [sums] });
  pipeline.fit([{ user: "other", id: 0, one: 1 }]);
  await create(redis.url, pipeline, { name: "race" });

  function race(first) {
    const child = spawn(process.execPath, [RACER, redis.url, first, each, keyCount], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    onTestFinished(() => void child.kill("SIGKILL"));
    const answers = [];
    createInterface(child.stdout).on("line", (line) => answers.push(JSON.parse(line)));
    const reaches = (count) => vi.waitUntil(() => answers.length >= count, { timeout: 60_000, interval: 1 });
    return { child, answers, reaches, ended: once(child, "close") };
  }
  // Writes wait until both are there, so that neither is done before the other starts.
  await redis.client.client("PAUSE", 60_000, "WRITE");
  const [killed, steady] = [race(0), race(each)];
  await vi.waitUntil(async () => /blocked_clients:2/.test(await redis.client.info("clients")), {
    timeout: 60_000,
  });
  await redis.client.client("UNPAUSE");
  await killed.reaches(20);
  killed.child.kill("SIGKILL");
  await redis.stop();
  expect(Math.max(killed.answers.length, steady.answers.length)).toBeLessThan(each);
  await startRedis(redis.port, durable);
  // It does not know how far the killed one got, and sends all again.
  const successor = race(0);
  expect((await Promise.all([steady.ended, successor.ended])).map(([status]) => status)).toEqual([0, 0]);

  expect(successor.answers).toEqual(expect.arrayContaining(killed.answers));
  const answers = [...successor.answers, ...steady.answers].sort((a, b) => a.one__r__sum - b.one__r__sum);
  expect(new Set(answers.map(({ id }) => id)).size).toBe(2 * each);
  for (let user = 0; user < keyCount; user++) {
    const own = answers.filter((answer) => answer.user === user);
    const totalUpTo = (at) => own.slice(0, at + 1).reduce((total, { id }) => total + id, 0);
    expect(own.map(({ one__r__sum, id__r__sum }) => [one__r__sum, id__r__sum])).toEqual(
      own.map((_, at) => [at + 1, totalUpTo(at)]),
    );
  }
});

test("a Redis that is silent, or has lost its data, fails the call", async () => {
  const redis = await startRedis();
  await create(redis.url, fitted());
  const shared = await join(redis.url, { timeoutSeconds: 1 });
  process.kill(redis.pid, "SIGSTOP");
  await expect(shared.update(event(1, "a", 2))).rejects.toMatchObject({ code: "WORKERS" });
  await redis.stop();
  await startRedis(redis.port);
  await expect(shared.update(event(1, "a", 2))).rejects.toThrow(/"p" .* is gone/);
});

test("a fill is replaced only on request; servers follow the same pipeline and refuse another", async () => {
  const { url, client } = await startRedis();
  await expect(join(url)).rejects.toThrow(/does not exist/);
  const server = await create(url, fitted());
  const neighbour = await create(url, fitted(), { name: "p.2" });
  await server.update(event(1, "b", 5), { id: 1 });
  await expect(create(url, fitted())).rejects.toThrow(/exists already/);

  await create(url, fitted({}, [event(0, "b", 7)]), { replace: true });
  expect((await server.update(event(1, "b", 5), { id: 1 })).x__lags__lag_1).toBe(7);
  await server.reset("b");
  expect(await server.latest("b")).toBeUndefined();
  const other = await create(url, fitted({}, undefined, [lag({ lags: [2] })]), { replace: true });
  await expect(server.update(event(2, "b", 5))).rejects.toThrow(/was replaced/);

  await other.drop();
  await expect(other.latest("a")).rejects.toThrow(/closed/);
  expect(await client.keys("nopeek:shared:p:*")).toEqual([]);
  expect((await neighbour.update(event(1, "a", 2))).x__lags__lag_1).toBe(1);
});

test("finer groupings, values learned for each group, own functions and bars all work", async () => {
  const { url } = await startRedis();
  const range = (values) => Math.max(...values) - Math.min(...values);
  const rows = Array.from({ length: 40 }, (_, row) => ({
    ...event(row / 4, row % 2, row ** 2),
    shop: `s${row % 3}`,
  }));
  const cases = [
    [lag({ groupBy: ["user", "shop"] }), new StandardScaler({ columns: "x", learnPerGroup: true })],
    [new Rolling({ columns: "x", window: 2, functions: [range] })],
    [new Consolidator({ every: "2h", price: "x" })],
  ];
  for (const steps of cases) {
    const local = fitted({}, rows.slice(0, 10), steps);
    await create(url, local, { replace: true });
    const shared = await join(url, { functions: [range] });
    for (const row of rows.slice(10)) expect(await shared.update(row)).toEqual(local.update(row));
  }
});

test("a joined table goes along with the rows that were appended to it", async () => {
  const { url } = await startRedis();
  const local = fitted({}, undefined, [new AsOfJoin({ table: { t: [0], rate: [1] }, by: [], name: "j" })]);
  local.append({ t: [2 * HOUR], rate: [2] });
  await create(url, local);
  const shared = await join(url);
  const [name] = local.outputNames;
  expect((await shared.update(event(3, "a", 0)))[name]).toBe(2);
  expect((await shared.update(event(1, "b", 0)))[name]).toBe(1);
});

test.each([
  [lag({ groupBy: "shop", name: "s" }), /^step 2 \(Lags.*lacks user/],
  [new CrossSectional({ columns: "x" }), /^step 2 \(CrossSectional.*across groups/],
  [lag({ expireAfter: "1d", name: "e" }), /^step 2 \(Lags.*same "expireAfter"/],
  [new Lags({ name: "all" }), /column "blank".*no value yet/],
])("what is not one key's alone is refused by name, before Redis is asked (%#)", async (step, message) => {
  const pipeline = fitted({}, [{ ...event(0, "a", 1), shop: "s", y: 1, blank: null }], [lag(), step]);
  await expect(create(urlOf(await closedPort()), pipeline)).rejects.toThrow(message);
});
