// Reads the literals of a call: windows, lags, limits, spans and quantiles.
import * as v from "valibot";
import { duration, option } from "../../../src/authoring.js";
import type { Call, Setting } from "./functions.js";
import { errorAt, type Source } from "./source.js";
import type { Syntax } from "./syntax.js";

const ROWS = option.count("");

interface Rule {
  readonly schema: v.GenericSchema<number | string>;
  readonly accepts: string;
  readonly default?: number;
}

export const SETTINGS: Readonly<Record<Setting, Rule>> = {
  window: {
    schema: v.union([ROWS, duration]),
    accepts: 'a whole number of at least 1, or a duration such as "7d"',
  },
  lag: { schema: ROWS, accepts: "a whole number of at least 1", default: 1 },
  limit: { schema: ROWS, accepts: "a whole number of at least 1", default: Number.POSITIVE_INFINITY },
  span: { schema: option.number("", { min: 1 }), accepts: "a number of at least 1" },
  share: { schema: option.number("", { min: 0, max: 1 }), accepts: "a number from 0 to 1" },
};

export function readSettings(
  source: Source,
  settings: readonly Setting[],
  given: readonly Syntax[],
): Pick<Call, "window" | "amount"> {
  const values = settings.map((setting, position) =>
    position < given.length ? readSetting(source, setting, given[position]) : SETTINGS[setting].default,
  );
  return { window: values[settings.indexOf("window")] ?? 1, amount: Number(values.at(-1)) };
}

function readSetting(source: Source, setting: Setting, syntax: Syntax): number | string {
  const { schema, accepts } = SETTINGS[setting];
  const value = literalOf(syntax);
  if (v.is(schema, value)) return value;
  const place = { source, at: syntax.at };
  if (setting === "lag" && typeof value === "number" && value <= 0)
    throw errorAt(
      place,
      `a lag of ${value} is refused as look-ahead. A lag counts rows into the past, from 1.`,
    );
  const hint = value === undefined ? " It is written out, and cannot be computed." : "";
  throw errorAt(place, `the ${setting} must be ${accepts}.${hint}`);
}

function literalOf(syntax: Syntax): unknown {
  if (syntax.type === "Literal") return syntax.value;
  if (syntax.type !== "UnaryExpression" || syntax.operator === "!") return undefined;
  const value = literalOf(syntax.argument);
  if (typeof value !== "number") return undefined;
  return syntax.operator === "-" ? -value : value;
}
