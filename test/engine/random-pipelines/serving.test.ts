// `expireAfter`, `revise` and single groups' states, against plain runs of the rows as they should have come.
import { deepStrictEqual, equal, throws } from "node:assert/strict";
import { Lags, Pipeline, Rolling, ta } from "nopeek";
import { test } from "vitest";
import { reload } from "../../support/helpers.js";
import { dice, SYMBOLS } from "./generate.js";

const SEEDS = Number(process.env.SEEDS ?? 60);
const IDLE = 20;

function makeFeature({ pick }) {
  const steps = [
    new Rolling({
      columns: "x",
      window: pick([3, "9ms", "200ms"]),
      minPeriods: 1,
      functions: ["count", "mean", "median"],
    }),
    pick([
      new ta.ExponentialMovingAverage({ columns: "x", period: 3 }),
      new Lags({ columns: "x", lags: [1], groupBy: ["venue", "sym"] }),
    ]),
  ];
  return (options) => new Pipeline({ time: "t", groupBy: "sym", onWarning: "ignore", steps, ...options });
}

/** Each symbol's rows are in time order. With `lags`, the symbols' clocks drift apart. */
function randomEvents({ below, pick, chance }, lags) {
  const clocks = { A: 0, B: 0, C: 0 };
  let now = 0;
  return Array.from({ length: 120 }, () => {
    const sym = pick(SYMBOLS);
    now += chance(0.05) ? 25 : 1 + below(3);
    clocks[sym] = Math.max(clocks[sym] + 1, lags ? now - below(30) : now);
    return { t: clocks[sym], sym, venue: pick(["N", "Q"]), x: chance(0.1) ? NaN : below(1000) / 7 };
  });
}

/** Feeds rows in random pieces, with previews, failed calls and saves between them. */
function feed(first, rows, { below, chance }) {
  let feature = first;
  const returned = feature.fit(rows.slice(0, 1 + below(60))).toRows();
  while (returned.length < rows.length) {
    const piece = rows.slice(returned.length, returned.length + 1 + below(40));
    const before = JSON.stringify(feature);
    feature.preview(piece);
    throws(() => feature.transform([...piece, { ...piece[0], t: 1e6, x: "text" }]), { code: "NOT_A_NUMBER" });
    equal(JSON.stringify(feature), before);
    returned.push(
      ...(chance(0.5) ? feature.transform(piece).toRows() : piece.map((row) => feature.update(row))),
    );
    if (chance(0.3)) feature = reload(feature);
  }
  return { feature, returned };
}

function forSeeds(check) {
  for (let seed = 1; seed <= SEEDS; seed++) {
    try {
      check(dice(seed));
    } catch (error) {
      throw new Error(`seed ${seed}`, { cause: error });
    }
  }
}

test("a group expires as if it were reset, however the rows are cut", { timeout: 0 }, () => {
  forSeeds((roll) => {
    const make = makeFeature(roll);
    const rows = randomEvents(roll, roll.chance(0.5));
    // Each life of a group gets a key of its own, so a pipeline without expiry gives what is expected.
    const lives = { sym: new Map(), pair: new Map() };
    const renamed = rows.map((row, at) => {
      const lifeOf = (known, key) => {
        for (const [other, { t }] of known) if (row.t >= t + IDLE) known.delete(other);
        return known.set(key, { t: row.t, name: known.get(key)?.name ?? `life ${at}` }).get(key).name;
      };
      return { ...row, sym: lifeOf(lives.sym, row.sym), venue: lifeOf(lives.pair, row.sym + row.venue) };
    });
    const expected = make()
      .fit(renamed)
      .toRows()
      .map((row, at) => ({ ...row, ...rows[at] }));

    const { feature, returned } = feed(make({ expireAfter: `${IDLE}ms` }), rows, roll);
    deepStrictEqual(returned, expected);
    deepStrictEqual(feature.groups(), [...lives.sym.keys()].sort());
    const whole = make({ expireAfter: `${IDLE}ms` });
    whole.fit(rows);
    deepStrictEqual(feature.toJSON(), whole.toJSON());
  });
});

test("after revise, the state and the output are those of the rows as they should have come", {
  timeout: 0,
}, () => {
  forSeeds((roll) => {
    const make = makeFeature(roll);
    const options = { revisable: roll.pick([1, 4, "15ms"]), ...(roll.chance(0.3) && { expireAfter: "1h" }) };
    let rows = randomEvents(roll, false).map((row) => ({ ...row, t: 2 * row.t }));
    let { feature } = feed(make(options), rows, roll);
    for (let turn = 0; turn < 6; turn++) {
      const sym = roll.pick(SYMBOLS);
      const times = rows.filter((row) => row.sym === sym).map(({ t }) => t);
      const row = {
        t: times.at(-1 - roll.below(6)) - roll.below(2),
        sym,
        venue: roll.pick(["N", "Q"]),
        x: turn,
      };
      const isInReach =
        typeof options.revisable === "number"
          ? times.filter((t) => t >= row.t).length <= options.revisable
          : times.at(-1) - row.t <= 15;
      const right = make(options);
      if (isInReach)
        rows = [...rows.filter((other) => other.sym !== sym || other.t !== row.t), row].sort(
          (a, b) => a.t - b.t,
        );
      const expected = right
        .fit(rows)
        .toRows()
        .filter((other) => other.sym === sym && other.t >= row.t);
      if (isInReach) deepStrictEqual(feature.revise(row).toRows(), expected);
      else throws(() => feature.revise(row), { code: "TIME_ORDER" });
      deepStrictEqual(feature.toJSON(), right.toJSON());
      if (roll.chance(0.4)) feature = reload(feature);
    }
  });
});

test("groups that pass through JSON around every row give what a local run gives", { timeout: 0 }, () => {
  forSeeds((roll) => {
    const make = makeFeature(roll);
    const options = roll.pick([{}, { expireAfter: `${IDLE}ms` }, { revisable: 2 }]);
    const rows = randomEvents(roll, false).slice(0, 40);
    const expected = make(options).fit(rows).toRows();
    const servers = [make(options), make(options)];
    for (const server of servers) server.fit(rows);
    const store = new Map();
    const returned = rows.map((row) => {
      const server = roll.pick(servers);
      server.loadGroup(row.sym, JSON.parse(store.get(row.sym) ?? "null"));
      const result = server.update(row);
      store.set(row.sym, JSON.stringify(server.saveGroup(row.sym)));
      return result;
    });
    deepStrictEqual(returned, expected);
  });
});
