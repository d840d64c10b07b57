/** The stable causes of a warning. With `onWarning: "throw"`, each is the code of an error. */
export type WarningCode =
  | "LABEL_LEAK"
  | "TIME_NOT_SET"
  | "TIME_UNIT"
  | "TIME_PRECISION"
  | "CALENDAR_YEARS"
  | "UNEVEN_ROWS"
  | "JOIN_KEYS"
  | "SHARED_TIMES"
  | "OUTSIDE_HOURS"
  | "TEXT_NUMBERS"
  | "SIMILAR_LABELS"
  | "EMPTY_COLUMN"
  | "EXPIRED_EARLY"
  | "STRAY_COLUMN"
  | "PARTIAL_CROSS_SECTION"
  | "SINGLE_SERIES_INDICATOR";

/** The stable causes of a {@link NopeekError}. */
export type ErrorCode =
  | "INVALID_OPTION"
  | "UNKNOWN_TYPE"
  | "INVALID_DATA"
  | "MISSING_COLUMN"
  | "NOT_A_NUMBER"
  | "INVALID_TIME"
  | "TIME_ORDER"
  | "MISSING_GROUP"
  | "NAME_COLLISION"
  | "NOT_FITTED"
  | "CANNOT_LEARN"
  | "INVALID_STATE"
  | "INVALID_CALL"
  | "USER_CODE"
  | "LAW_BROKEN"
  | "FILE"
  | "WORKERS"
  | "WEBASSEMBLY"
  | WarningCode;

/** Where an error lies. `row` counts from 0 in the data of the failing call. */
export interface ErrorPlace {
  readonly step?: string;
  readonly column?: string;
  readonly row?: number;
  readonly cause?: unknown;
}

/** Every error of this package. Test `code`; the wording of `message` may improve. */
export class NopeekError extends Error {
  override readonly name = "NopeekError";
  readonly code: ErrorCode;
  /** The message without its place. */
  readonly reason: string;
  readonly step: string | undefined;
  readonly column: string | undefined;
  readonly row: number | undefined;

  constructor(code: ErrorCode, reason: string, place: ErrorPlace = {}) {
    super(placeText(place) + reason, place.cause === undefined ? undefined : { cause: place.cause });
    this.code = code;
    this.reason = reason;
    this.step = place.step;
    this.column = place.column;
    this.row = place.row;
  }
}

export function placeText({ step, column, row }: ErrorPlace): string {
  const parts: string[] = [];
  if (step !== undefined) parts.push(step);
  if (column !== undefined) parts.push(`column ${JSON.stringify(column)}`);
  if (row !== undefined) parts.push(`row ${row}`);
  return parts.length > 0 ? `${parts.join(", ")}: ` : "";
}

/** Fills in the parts of an error's place that it lacks. A foreign error becomes the cause of ours. */
export function locate(error: unknown, place: ErrorPlace): NopeekError {
  if (!(error instanceof NopeekError)) {
    const text = error instanceof Error ? error.message : String(error);
    return new NopeekError("USER_CODE", `a function threw: ${text}`, { ...place, cause: error });
  }
  return new NopeekError(error.code, error.reason, {
    step: error.step ?? place.step,
    column: error.column ?? place.column,
    row: error.row ?? place.row,
    cause: error.cause,
  });
}

/** The same error, with its row counted as the caller counts rows. */
export function renumberRow(error: unknown, callerRowOf: (row: number) => number): NopeekError {
  const { code, reason, step, column, row, cause } = locate(error, {});
  return new NopeekError(code, reason, {
    step,
    column,
    row: row === undefined ? row : callerRowOf(row),
    cause,
  });
}

/** The same error, which names its group if it cannot name its row. */
export function namingGroup(error: unknown, labels: readonly string[]): NopeekError {
  const located = locate(error, {});
  if (located.row !== undefined || labels.length === 0) return located;
  return new NopeekError(located.code, `${located.reason} (in the group ${labels.join(", ")})`, located);
}

export function hasCode(error: unknown, code: ErrorCode): error is NopeekError {
  return error instanceof NopeekError && error.code === code;
}

export function nameCollision(column: string): NopeekError {
  const reason = 'two columns would have this name. Give the step another "name", or rename the input.';
  return new NopeekError("NAME_COLLISION", reason, { column });
}
