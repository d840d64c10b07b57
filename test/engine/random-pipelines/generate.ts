// Random nested pipelines, as plain data, and rows that suit them.
import { seeded } from "../../support/helpers.js";

export const SYMBOLS = ["A", "B", "C"];

export function dice(seed) {
  const random = seeded(Math.imul(seed, 2654435761) >>> 0);
  const below = (count) => Math.floor(random() * count);
  return { below, chance: (odds) => random() < odds, pick: (items) => items[below(items.length)] };
}

/** The rows of each time. Symbols come and go, and whole numbers keep every sum exact. */
export function randomTicks({ below, chance, pick }, hasGaps) {
  let t = 0;
  return Array.from({ length: 24 }, (_, tick) => {
    t += 1 + below(7);
    const present = SYMBOLS.filter((sym) => (tick < 2 ? sym !== "C" : chance(0.7)));
    return (chance(0.5) ? present : present.reverse()).map((sym) => ({
      t,
      sym,
      venue: pick(["N", "Q"]),
      close: hasGaps && tick > 1 && chance(0.1) ? NaN : 1 + tick + 30 * below(9),
      volume: 1 + below(5),
      flat: 7,
    }));
  }).filter((rows) => rows.length > 0);
}

export function randomPipeline(roll) {
  const columns = { numbers: ["close", "volume"], keys: ["sym", "venue"], hasFlat: true };
  const steps = randomSteps(roll, columns, {
    depth: 0,
    groupBy: ["sym"],
    names: { count: 0 },
    mayMerge: true,
  });
  return {
    type: "Pipeline",
    options: { time: "t", groupBy: ["sym"], allowEqualTimes: true, onWarning: "throw", steps },
  };
}

/** `columns` is changed to what the steps leave. */
function randomSteps(roll, columns, place) {
  return Array.from(
    { length: 1 + roll.below(3) },
    () => roll.pick(KINDS)(roll, columns, place) ?? lag(roll, columns, place),
  );
}

const freshName = ({ names }) => `s${++names.count}`;

function ownGrouping({ chance, pick }, { keys }) {
  const choices = [[], ["sym"], ["sym", "venue"], ["venue", "sym"], ["venue"]];
  return chance(0.4)
    ? { groupBy: pick(choices.filter((names) => names.every((name) => keys.includes(name)))) }
    : {};
}

function columnStep(type, own, suffix) {
  return (roll, columns, place) => {
    const [column, name] = [roll.pick(columns.numbers), freshName(place)];
    columns.numbers.push(`${column}__${name}__${suffix}`);
    return { type, options: { columns: [column], name, ...own(roll), ...ownGrouping(roll, columns) } };
  };
}

const lag = columnStep("Lags", () => ({ lags: [1] }), "lag_1");
const sum = columnStep("Rolling", ({ pick }) => ({ window: pick([2, 3, "9ms"]), functions: ["sum"] }), "sum");
const median = columnStep("Rolling", () => ({ window: 3, functions: ["median"] }), "median");
const rank = columnStep("CrossSectional", () => ({ functions: ["rank"] }), "rank");

function join(roll, columns, place) {
  const name = freshName(place);
  const table = { t: [20 + roll.below(20), 60], score: [1, 2], rating: ["AA", "B"] };
  columns.numbers.push(`score__${name}`);
  return { type: "AsOfJoin", options: { table, name, by: [] } };
}

function bars(roll, columns, { mayMerge, groupBy }) {
  if (!mayMerge) return undefined;
  Object.assign(columns, { numbers: ["close", "volume", "high"], keys: groupBy, hasFlat: false });
  return { type: "Consolidator", options: { every: roll.pick(["8ms", "15ms", { ticks: 2 }]) } };
}

function selector(_roll, columns, { isHeld }) {
  if (!columns.hasFlat || isHeld) return undefined;
  columns.hasFlat = false;
  return { type: "DropConstant", options: { columns: ["flat"] } };
}

function nested(roll, columns, place) {
  if (place.depth === 2) return undefined;
  const grouping = ownGrouping(roll, columns);
  // Bars must keep the keys of every pipeline that they pass through.
  const inner = {
    ...place,
    ...grouping,
    depth: place.depth + 1,
    mayMerge: place.mayMerge && !grouping.groupBy,
  };
  const before = columns.numbers;
  const count = before.length;
  const steps = randomSteps(roll, columns, inner);
  const hidesOne = columns.numbers === before && before.length > count + 1 && roll.chance(0.5);
  const drop = hidesOne ? before.splice(count, 1) : undefined;
  return { type: "Pipeline", options: { steps, drop, ...grouping } };
}

function held(roll, columns, place) {
  if (place.depth === 2) return undefined;
  const grouping = ownGrouping(roll, columns);
  const inner = { ...place, ...grouping, depth: place.depth + 1, mayMerge: true, isHeld: true };
  const own = { ...columns };
  const steps = [bars(roll, own, inner), ...randomSteps(roll, own, inner)];
  const name = freshName(place);
  columns.numbers.push(`${roll.pick(own.numbers)}__${name}`);
  return { type: "Pipeline", options: { steps, keepRows: true, name, ...grouping } };
}

const KINDS = [lag, sum, sum, median, rank, join, bars, selector, nested, nested, held];
