// The kernels behind each kind of window that Rolling has.
import {
  type Block,
  History,
  longestSpan,
  ReusableBlock,
  RollingWindow,
  type State,
  TimedLags,
  WaitingRows,
} from "../../src/authoring.js";
import type { Clock } from "../../src/time/clock.js";
import { toDuration } from "../../src/time/duration.js";
import { leastLagOf, minPeriodsOf, type RollingOptions } from "./rolling-options.js";
import { gatherRows, gatherTimes, summariesOf, writeSpaced } from "./spaced-window.js";
import { writeFunction } from "./window-functions.js";
import { windowSize } from "./window-size.js";

/** `run` is only ever given what the same plan's `createState` made. */
interface Plan<Carried extends State = State> {
  createState(): Carried;
  run(block: Block, state: Carried): void;
}

export function planRolling(options: RollingOptions, clock: Clock): Plan {
  const { window, every } = options;
  const lag = leastLagOf(options);
  if (typeof every === "number") return everyRows(options, every, Number(lag));
  if (typeof every === "string") return everyDuration(options, every, clock);
  if (lag === 0) return trailing(options, clock);
  return typeof window === "number" ? shiftedRows(options, Number(lag), clock) : shiftedTime(options, clock);
}

function createWindow({ window, minPeriods }: RollingOptions, clock: Clock): RollingWindow {
  return new RollingWindow(windowSize(window, clock), minPeriods);
}

/** A shifted window is given missing values that stand for no row, so its `count` cannot wait for rows. */
function writeAll(block: Block, window: RollingWindow, options: RollingOptions, isShifted: boolean): void {
  const { functions, quantile } = options;
  const minPeriods = minPeriodsOf(options);
  for (let position = 0; position < functions.length; position++) {
    const out = block.outputs[position];
    if (isShifted && functions[position] === "count") window.count(out);
    else writeFunction(block, window, functions[position], minPeriods, quantile, out);
  }
}

function trailing(options: RollingOptions, clock: Clock): Plan<{ window: RollingWindow }> {
  return {
    createState: () => ({ window: createWindow(options, clock) }),
    run: (block, { window }) => writeAll(block, window.push(block, block.inputs[0]), options, false),
  };
}

function shiftedRows(
  options: RollingOptions,
  shift: number,
  clock: Clock,
): Plan<{ history: History; window: RollingWindow }> {
  return {
    createState: () => ({ history: new History(shift), window: createWindow(options, clock) }),
    run(block, { history, window }) {
      window.push(block, history.push(block, block.inputs[0]).lag(block, shift));
      writeAll(block, window, options, true);
    },
  };
}

function shiftedTime(
  options: RollingOptions,
  clock: Clock,
): Plan<{ waiting: WaitingRows; window: RollingWindow }> {
  const shift = typeof options.shift === "string" ? toDuration(options.shift) : undefined;
  const endOf = (now: number): number => (shift ? clock.shift(now, shift, -1) : now);
  const inner = new ReusableBlock(1, options.functions.length);
  return {
    createState: () => ({ waiting: new WaitingRows(endOf), window: createWindow(options, clock) }),
    run(block, { waiting, window }) {
      waiting.run(block, inner, (passed) =>
        writeAll(passed, window.push(passed, passed.inputs[0]), options, true),
      );
    },
  };
}

function everyRows(options: RollingOptions, every: number, shift: number): Plan<{ history: History }> {
  const size = Number(options.window);
  const summaries = summariesOf(options.functions, minPeriodsOf(options), options.quantile);
  return {
    createState: () => ({ history: new History(shift + (size - 1) * every) }),
    run(block, { history }) {
      writeSpaced(
        block,
        size,
        gatherRows(history.push(block, block.inputs[0]), size, every, shift),
        summaries,
      );
    },
  };
}

function everyDuration(options: RollingOptions, distance: string, clock: Clock): Plan<{ lags: TimedLags }> {
  const size = Number(options.window);
  const summaries = summariesOf(options.functions, minPeriodsOf(options), options.quantile);
  const every = toDuration(distance);
  const shift = typeof options.shift === "string" ? toDuration(options.shift) : undefined;
  const reach = longestSpan(every, clock, size - 1) + (shift ? longestSpan(shift, clock) : 0);
  return {
    createState: () => ({ lags: new TimedLags(reach) }),
    run(block, { lags }) {
      lags.push(block, block.inputs[0]);
      writeSpaced(block, size, gatherTimes(block, lags, size, { every, shift }, clock), summaries);
      lags.forget(block);
    },
  };
}
