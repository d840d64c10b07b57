import * as v from "valibot";
import {
  COLUMN_OPTIONS,
  cannotLearn,
  type Data,
  decode,
  encode,
  Frame,
  type GivenOptions,
  option,
  type ParsedOptions,
  parseOptions,
  readSaved,
  type SavedFeature,
  STATE_FORMAT,
  wholeNumber,
} from "../../../src/authoring.js";
import { locate, NopeekError } from "../../../src/errors.js";
import { toList } from "../../../src/records.js";
import { show } from "../../../src/wording.js";
import { drawRows } from "./draw.js";
import { learnModel, readModel, type TabularModel } from "./model.js";

const TYPE = "TabularSynthesizer";

const OPTIONS = {
  ...COLUMN_OPTIONS,
  maxComponents: option.count("The most components that the mixture may have.", { default: 12 }),
  maxRows: option.count("The most training rows on which the components are sought.", {
    min: 2,
    default: 5000,
  }),
  seed: option.count("Seeds the fit and the rows that are drawn.", { min: 0, default: 0 }),
};

const savedSynthesizer = v.strictObject({
  format: v.pipe(v.number(), v.maxValue(STATE_FORMAT, "it is from a later version of nopeek")),
  type: v.literal(TYPE),
  options: v.unknown(),
  state: v.nullable(v.strictObject({ learned: v.unknown(), rowsDrawn: wholeNumber })),
});

/**
 * Makes new rows that are distributed as those of a table are. It learns a mixture of Gaussians with category
 * frequencies in each component, and gives each column of numbers its own quantiles back. Row order plays no part,
 * and a row with a missing value is skipped. It is not a feature, since it makes rows and not columns.
 */
export class TabularSynthesizer {
  /** The options, with their defaults filled in. */
  readonly options: ParsedOptions<typeof OPTIONS>;
  #model: TabularModel | undefined;
  #rowsDrawn = 0;

  constructor(options?: GivenOptions<typeof OPTIONS>) {
    this.options = parseOptions(OPTIONS, options, TYPE);
  }

  /** The reverse of `toJSON`. It checks what it is given, and runs no code from it. */
  static load(json: unknown): TabularSynthesizer {
    return withinStep(() => {
      const { options, state } = readSaved(savedSynthesizer, json, "file");
      const synthesizer = new TabularSynthesizer(parseOptions(OPTIONS, options, TYPE));
      if (state === null) return synthesizer;
      synthesizer.#model = readModel(decode(state.learned));
      synthesizer.#rowsDrawn = state.rowsDrawn;
      return synthesizer;
    });
  }

  /** A copy of what the fit learned; undefined before there is one. */
  get learned(): TabularModel | undefined {
    return this.#model && readModel(this.#model);
  }

  /** Forgets everything, and learns from `data`. */
  fit(data: Data): this {
    this.#model = withinStep(() => {
      const wanted = toList(this.options.columns);
      const frame = wanted.length > 0 ? Frame.from(data).select(wanted) : Frame.from(data);
      if (frame.names.length === 0) throw cannotLearn("the data has no columns.");
      return learnModel(frame, this.options);
    });
    this.#rowsDrawn = 0;
    return this;
  }

  /** The next `count` rows. Each call goes on where the last ended, so two calls give what one longer call would. */
  sample(count: number): Frame {
    if (!this.#model) throw new NopeekError("NOT_FITTED", "call fit before sample.", { step: TYPE });
    if (!v.is(option.count("", { min: 0 }), count)) {
      const reason = `sample takes a whole number of rows, but got ${show(count)}.`;
      throw new NopeekError("INVALID_CALL", reason, { step: TYPE });
    }
    const rows = Frame.from(drawRows(this.#model, this.options.seed, this.#rowsDrawn, count));
    this.#rowsDrawn += count;
    return rows;
  }

  toJSON(): SavedFeature {
    const state = this.#model && { learned: this.#model, rowsDrawn: this.#rowsDrawn };
    return { format: STATE_FORMAT, type: TYPE, options: encode(this.options), state: encode(state) };
  }
}

function withinStep<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw locate(error, { step: TYPE });
  }
}
