import type { Concern, StepOptions } from "../../../src/authoring.js";

/** For an indicator whose usual form reads whole bars: warns where default columns have taken a bar apart. */
export function warnOnBars(
  barType: string,
): (context: { options: StepOptions; columns: readonly string[] }) => Concern | undefined {
  return ({ options, columns }) => {
    const names = new Set(columns.map((name) => name.toLowerCase()));
    if (options.columns !== undefined || !names.has("high") || !names.has("low")) return undefined;
    const reason = `it reads each column as a series of its own, the high and the low too. For the usual indicator of bars use ${barType}, or else set "columns".`;
    return { code: "SINGLE_SERIES_INDICATOR", reason };
  };
}
