import type { WindowSize } from "../../src/authoring.js";
import type { Clock } from "../../src/time/clock.js";
import { toDuration } from "../../src/time/duration.js";

/** What a kernel needs to know of a window of rows, or of a duration on the clock's calendar. */
export function windowSize(window: number | string, clock: Clock): WindowSize {
  if (typeof window === "number") return window;
  const length = toDuration(window);
  return clock.isFixed(length) ? { milliseconds: length.amount } : (now) => clock.shift(now, length, -1);
}
