// What a pipeline of `generate.ts` computes, written as plainly as possible and with no code of the package.
// It takes the rows of one time at once. An entry is a row, with the position of the input row that brought it out.

const isPresent = (value) => !Number.isNaN(value);

export function createModel({ options }) {
  const memories = [];
  const run = pipeline(options, { groupBy: [], later: [], memories });
  return {
    run: (rows) => run(rows.map((row, cause) => ({ row, cause }))).map(({ row }) => row),
    reset(sym) {
      for (const memory of memories)
        for (const [key, { labels }] of memory) if (labels.sym === sym) memory.delete(key);
    },
  };
}

/** A value for each group, in order of first appearance. */
function byGroup({ groupBy, memories }, create) {
  const memory = new Map();
  memories.push(memory);
  const entryOf = (row) => {
    const labels = Object.fromEntries(groupBy.map((name) => [name, row[name]]));
    const key = JSON.stringify(labels);
    if (!memory.has(key)) memory.set(key, { labels, ...create() });
    return memory.get(key);
  };
  return { entryOf, all: () => [...memory.values()] };
}

const adding = (compute) => (entries) =>
  entries.map(({ row, cause }) => ({ row: { ...row, ...compute(row, entries) }, cause }));

function overHistory({ columns: [column], name }, place, suffix, compute) {
  const { entryOf } = byGroup(place, () => ({ rows: [] }));
  return adding((row) => {
    const { rows } = entryOf(row);
    rows.push(row);
    return {
      [`${column}__${name}__${suffix}`]: compute(
        rows.map((each) => each[column]),
        rows,
      ),
    };
  });
}

function rolling(options, place) {
  const {
    window,
    functions: [statistic],
  } = options;
  return overHistory(options, place, statistic, (all, rows) => {
    const isInWindow = (_, at) =>
      typeof window === "number" ? at >= all.length - window : rows.at(-1).t - rows[at].t < 9;
    const values = all
      .filter(isInWindow)
      .filter(isPresent)
      .sort((a, b) => a - b);
    if (values.length < (typeof window === "number" ? window : 1)) return NaN;
    return statistic === "sum" ? values.reduce((a, b) => a + b) : values[1];
  });
}

function rank({ columns: [column], name }) {
  return adding((row, entries) => {
    const values = entries.filter((other) => other.row.t === row.t).map((other) => other.row[column]);
    const below = values.filter((value) => value < row[column]).length;
    const equal = values.filter((value) => value === row[column]).length;
    return { [`${column}__${name}__rank`]: equal > 0 ? below + (equal + 1) / 2 : NaN };
  });
}

function join({ table, name }) {
  return adding(({ t }) => {
    const at = table.t.findLastIndex((time) => time <= t);
    return { [`score__${name}`]: table.score[at] ?? NaN, [`rating__${name}`]: table.rating[at] ?? null };
  });
}

function barOf(rows, t, labels) {
  const part = (name) => rows.map((row) => ("open" in row ? row[name] : row.close)).filter(isPresent);
  const sorted = (name) => part(name).sort((a, b) => a - b);
  const prices = {
    open: part("open")[0],
    high: sorted("high").at(-1),
    low: sorted("low")[0],
    close: part("close").at(-1),
  };
  const volume = rows.reduce((total, row) => total + row.volume, 0);
  return {
    t,
    ...labels,
    ...Object.fromEntries(Object.entries(prices).map(([name, value]) => [name, value ?? NaN])),
    volume,
  };
}

function bars({ every }, place) {
  const { entryOf, all } = byGroup(place, () => ({ rows: [] }));
  const size = Number.parseInt(every, 10);
  const endOf = ({ t }) => (Math.floor(t / size) + 1) * size;
  const closesTogether = place.later.some(
    ({ compares, groupBy }) =>
      compares || (groupBy && !place.groupBy.every((name) => groupBy.includes(name))),
  );
  return (entries) =>
    entries.flatMap(({ row, cause }) => {
      const own = entryOf(row);
      const close = (group, t) => ({ row: barOf(group.rows.splice(0), t, group.labels), cause });
      if (every.ticks) return own.rows.push(row) === every.ticks ? [close(own, row.t)] : [];
      const ended = (closesTogether ? all() : [own]).filter(
        ({ rows }) => rows.length > 0 && endOf(rows[0]) <= row.t,
      );
      const closed = ended.map((group) => close(group, endOf(group.rows[0])));
      own.rows.push(row);
      return closed;
    });
}

const without = (names) => (entries) =>
  entries.map(({ row, cause }) => ({
    row: Object.fromEntries(Object.entries(row).filter(([name]) => !names.includes(name))),
    cause,
  }));

/** The groupings of a step and of all within it, and whether each compares groups. */
function demandsOf({ type, options }, inherited) {
  const { groupBy = inherited, steps = [] } = options;
  return [
    { groupBy, compares: type === "CrossSectional" },
    ...steps.flatMap((step) => demandsOf(step, groupBy)),
  ];
}

/** The columns that steps leave behind them, beyond the input's. */
function writtenBy(steps, sample) {
  const run = pipeline({ steps }, { groupBy: [], later: [], memories: [] });
  const rows = Array.from({ length: 600 }, (_, cause) => ({ row: { ...sample, t: 20 * cause }, cause }));
  return run(rows)[0].row;
}

function pipeline({ steps, drop = [], keepRows, name, groupBy: own }, outer) {
  const groupBy = own ?? outer.groupBy;
  const beyond = keepRows ? outer.later.map(({ compares }) => ({ compares })) : outer.later;
  const runs = steps.map(({ type, options }, at) => {
    const later = [...beyond, ...steps.slice(at + 1).flatMap((step) => demandsOf(step, groupBy))];
    return STEPS[type](options, { ...outer, groupBy: options.groupBy ?? groupBy, later });
  });
  const run = (entries) => without(drop)(runs.reduce((soFar, step) => step(soFar), entries));
  return keepRows ? holding(run, steps, name, { ...outer, groupBy }) : run;
}

function holding(run, steps, name, place) {
  const { entryOf } = byGroup(place, () => ({ bar: {} }));
  const sample = writtenBy(steps, { sym: "A", venue: "N", close: 1, volume: 1 });
  const columns = Object.keys(sample).filter((column) => !["t", "sym", "venue"].includes(column));
  return (entries) => {
    const slow = run(entries.map(({ row }, cause) => ({ row, cause })));
    return entries.map(({ row, cause }, position) => {
      for (const bar of slow.filter((entry) => entry.cause === position)) entryOf(bar.row).bar = bar.row;
      const { bar } = entryOf(row);
      const values = columns.map((column) => [
        `${column}__${name}`,
        bar[column] ?? (column.startsWith("rating") ? null : NaN),
      ]);
      return { row: { ...row, ...Object.fromEntries(values) }, cause };
    });
  };
}

const STEPS = {
  Lags: (options, place) => overHistory(options, place, "lag_1", (values) => values.at(-2) ?? NaN),
  Rolling: rolling,
  CrossSectional: rank,
  AsOfJoin: join,
  Consolidator: bars,
  DropConstant: ({ columns }) => without(columns),
  Pipeline: pipeline,
};
