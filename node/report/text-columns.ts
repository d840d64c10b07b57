// What the page shows of the columns that do not hold numbers.
import type { Column, Frame } from "../../index.js";
import { isMissing } from "../../src/frame/cells.js";
import { toLabel } from "../../src/frame/labels.js";
import type { ByPart, Part, Report } from "./model.js";

/** More labels than this are no classes that a chart could tell apart. */
const MOST_CLASSES = 100;

/** Numbers the classes of a target as they appear, so that it can be drawn. */
export class ClassCodes {
  private readonly codes = new Map<string, number>();

  get classes(): string[] {
    return [...this.codes.keys()];
  }

  encode(cells: Column): Float64Array {
    return Float64Array.from(Array.from(cells), (cell) => {
      const label = toLabel(cell);
      if (label === null || label === undefined) return Number.NaN;
      if (!this.codes.has(label) && this.codes.size < MOST_CLASSES) this.codes.set(label, this.codes.size);
      return this.codes.get(label) ?? MOST_CLASSES;
    });
  }
}

export class TextGaps {
  private readonly counts: Map<string, ByPart<number>>;

  constructor(names: readonly string[]) {
    this.counts = new Map(names.map((name) => [name, { fit: 0, later: 0 }]));
  }

  add(part: Part, frame: Frame): void {
    for (const [name, count] of this.counts) {
      if (!frame.names.includes(name)) count[part] += frame.length;
      else for (const cell of frame.column(name)) if (isMissing(cell)) count[part]++;
    }
  }

  get found(): Report["textGaps"] {
    return [...this.counts].flatMap(([name, missing]) =>
      missing.fit + missing.later > 0 ? [{ name, missing }] : [],
    );
  }
}
