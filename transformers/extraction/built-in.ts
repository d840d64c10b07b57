import type { Definition } from "./calculator.js";
import * as calculators from "./calculators/index.js";

/** The calculators of the namespace `extract`, by tsfresh's names. */
export const BUILT_IN: ReadonlyMap<string, Definition> = new Map(
  Object.values(calculators).map(({ definition }) => [definition.name, definition]),
);
