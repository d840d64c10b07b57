// What the command hands to the page, as JSON. A number that does not exist is null.

/** The rows that the pipeline was fitted on, and those after them. */
export type Part = "fit" | "later";
export type ByPart<Value> = Record<Part, Value>;

/** Stands in the matrix of correlations for a pair that has none. */
export const NO_CORRELATION = -128;

export interface Report {
  /** The names of the files. */
  readonly pipeline: string;
  readonly data: readonly string[];
  readonly axis: Axis;
  /** The rows of the files, and those that the pipeline returned for them. */
  readonly inputRows: number;
  readonly rows: ByPart<number>;
  /** The time of the last training row of any group; null without `time`. */
  readonly fitEnd: number | null;
  readonly warnings: readonly { readonly code: string; readonly message: string }[];
  /** Each is the result, or the reason why there is none. */
  readonly audit: Audit | string;
  readonly score: Score | string;
  /** How many of those rows the distributions rest on. */
  readonly sampled: ByPart<number>;
  readonly warmUp: number;
  readonly steps: readonly Step[];
  readonly groupBy: readonly string[];
  readonly groupCount: number;
  /** The groups that are drawn over time, the largest first. Without `groupBy`, all rows are one. */
  readonly groups: readonly GroupTimes[];
  /** The features, the inputs, and last the target. */
  readonly columns: readonly ColumnReport[];
  /** The columns that hold no numbers and have missing values. */
  readonly textGaps: readonly { readonly name: string; readonly missing: ByPart<number> }[];
  readonly correlations: Correlations;
  readonly target: string | null;
  /** A target of text is drawn as each class's position in this list. */
  readonly classes: readonly string[];
  /** Why the columns have no relevance, if they have none. */
  readonly relevanceNote: string | null;
}

export interface Audit {
  readonly rows: number;
  readonly probes: number;
  readonly leaks: readonly {
    readonly column: string;
    readonly kind: "future" | "copy" | "label";
    readonly message: string;
  }[];
}

/** The loss is the RMSE, or for classes the log loss. */
type Errors = Readonly<Record<"loss" | "mae" | "auc", number | null>>;

export interface Score {
  readonly method: string;
  readonly model: "ridge" | "trees";
  readonly task: "regression" | "classification";
  readonly rows: number;
  readonly testRows: number;
  readonly skill: number | null;
  readonly folds: number;
  readonly foldsWon: number;
  readonly baselineName: string;
  readonly baseline: Errors;
  readonly inputs: Errors;
  readonly pipeline: Errors;
  /** How many label columns the model did not get. */
  readonly withheld: number;
  /** The columns whose shuffling raises the loss, largest first. */
  readonly importance: readonly { readonly column: string; readonly importance: number }[];
}

export interface Axis {
  readonly name: string;
  /** Epoch milliseconds, rather than a count. */
  readonly isDate: boolean;
}

export interface Step {
  /** Such as "2", or "2.1" within a nested pipeline. */
  readonly number: string;
  readonly type: string;
  readonly options: string;
  readonly reads: string;
  readonly writes: number;
  readonly drops: number;
  readonly warmUp: number;
}

export interface GroupTimes {
  readonly label: string;
  readonly rowsPerPoint: number;
  /** The middle of each point's rows. */
  readonly times: readonly number[];
  readonly start: number;
  readonly end: number;
  /** The end of the fit: one time for all groups, or without `time` its own last training row. */
  readonly fitEnd: number | null;
  /** The time of its first later row. With two files, that may lie before the end of the fit. */
  readonly laterStart: number | null;
}

/** One column of one group over time. */
export interface Trace {
  /** Base64 of 32-bit floats: each point's least value, then each one's greatest, as `(value - origin) / scale`. */
  readonly extremes: string;
  readonly origin: number;
  readonly scale: number;
  /** The points at which a value is missing after the warm-up, as base64 of one byte each; empty if none. */
  readonly gaps: string;
  /** The time of the first row after the warm-up, or else of the last row. */
  readonly warmUpEnd: number;
}

export interface Statistics {
  readonly present: number;
  /** Missing values within the warm-up, and after it. */
  readonly warmingUp: number;
  readonly missing: number;
  readonly min: number | null;
  readonly max: number | null;
  readonly mean: number | null;
  readonly std: number | null;
}

/** Shares of the values in bins of one width. The outer bins also hold what lies beyond them. */
export interface Histogram extends ByPart<readonly number[]> {
  readonly from: number;
  readonly to: number;
}

export interface Relevance {
  readonly pValue: number | null;
  readonly isRelevant: boolean;
  /** With a target of numbers. */
  readonly correlation: ByPart<number | null>;
}

export interface ColumnReport {
  readonly name: string;
  /** The number of the step that wrote it; null for a column of the input. */
  readonly step: string | null;
  readonly warmUp: number;
  readonly statistics: ByPart<Statistics>;
  readonly histogram: Histogram | null;
  readonly drift: number | null;
  readonly relevance: Relevance | null;
  /** One for each of the report's groups. */
  readonly traces: readonly Trace[];
}

export interface Correlations {
  /** It covers this many of the first columns, over this many training rows. */
  readonly size: number;
  readonly rows: number;
  /** Base64 of a square matrix of signed bytes. */
  readonly hundredths: string;
}
