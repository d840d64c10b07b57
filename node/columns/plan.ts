// Decides, from the survey of a whole file, what each column is called and how it is read.
import { missingColumn } from "../../src/frame/patterns.js";
import type { TimeZone } from "../../src/time/zone.js";
import { show } from "../../src/wording.js";
import type { Cells } from "../cells/cells.js";
import { type DecimalMark, Shape } from "../cells/number.js";
import { decideNumber, holdsNumbers, type MarkClues, provenMark } from "./decide-number.js";
import { AS_BOOLEAN, AS_TEXT, asLabels, asNumerals } from "./decide-text.js";
import { decideTime } from "./decide-time.js";
import { type Decision, Objection, type TimeClues } from "./decision.js";
import type { DateFormat, FileForms } from "./forms.js";
import { INDEX_KEY, isUnnamed, matchNames } from "./names.js";
import { type Keeping, type Original, originalTaker } from "./originals.js";
import type { ColumnSurvey } from "./survey.js";

/** Such as 1.10.24 or 10-11-12, which may as well be a version or a code. */
const SHORT_NUMERALS = /^\d\d?([-.])\d\d?\1\d\d?$/;

const STORED_AS_TEXT =
  'is stored as text, so no pattern takes it for numbers. Name it in "columns" to read it so.';

const MATCH_ADVICE = "To match labels from a text file, store it as text.";
const DECIMAL_LABELS = `holds decimals, which as labels lose their last zeros: 1.10 is "1.1", not "1.10". ${MATCH_ADVICE}`;
const FLOAT_LABELS = `holds narrow floats, which as labels show their rounding: 1.1 is not "1.1". ${MATCH_ADVICE}`;
const TIMES_AFTER_TEXT = `was text and now holds timestamps, which as labels are spelt "2024-01-31T09:30:00Z". ${MATCH_ADVICE}`;

/** `"spelling"` is `"numberOrLabel"`, except that numbers which are written as text stay so: 1.1 is not 1.10. */
export type Role = "number" | "label" | "numberOrLabel" | "spelling" | "time";

/** What the reader of a table wants of it. */
export interface Needs {
  /** By name, in any letter case. */
  readonly roles: ReadonlyMap<string, Role>;
  /** The names whose spelling the file's columns take on. */
  readonly spellings: readonly string[];
  /**
   * Whether a pattern may choose a column as numbers. An error in any other column only leaves it as text.
   * Without this, nothing is known of the use, and every ambiguity is an error.
   */
  readonly mayRead?: (name: string) => boolean;
  /** The columns that tell series apart. By default all that have the role of labels. */
  readonly groupBy?: readonly string[];
  /** Whether a duration or a calendar reads the times. */
  readonly measuresTime?: boolean;
  readonly zoned?: TimeClues["zoned"];
  /** What is kept of the columns as they came in, for an output. */
  readonly keeping?: Keeping | undefined;
}

export interface Clues {
  readonly decimal: DecimalMark | undefined;
  readonly dateFormat: DateFormat | undefined;
  readonly zone: TimeZone | undefined;
  readonly delimiter: string | undefined;
  readonly earlier: FileForms | undefined;
  /** The columns that the time was joined from. */
  readonly partKeys: readonly string[];
  notify(column: string, notice: string): void;
  /** Makes the error that names the file and the line. */
  fault(column: string, objection: Objection): Error;
}

export interface ColumnPlan extends Decision {
  /** What the file's batches call it. */
  readonly key: string;
  readonly name: string;
  /** Whether it labels the rows or is a part of their time, so that no pattern should make a feature of it. */
  readonly isSetAside: boolean;
  /** Whether only its original is of use. */
  readonly isLenient: boolean;
  /** The keys of the columns that tell series apart. */
  readonly seriesKeys: readonly string[];
  readonly takeOriginal: ((cells: Cells) => Original) | undefined;
}

export function planColumns(
  surveys: ReadonlyMap<string, ColumnSurvey>,
  needs: Needs,
  clues: Clues,
): ColumnPlan[] {
  const earlierForms = new Map(clues.earlier?.columns.map((form) => [form.name, form]));
  const names = nameColumns(surveys, needs, [...earlierForms.keys()]);
  const roleNames = matchNames([...names.values()], needs.roles.keys());
  const roleOf = (name: string): Role | undefined => needs.roles.get(roleNames.get(name) ?? name);
  const columns = [...surveys].flatMap(([key, survey]) => {
    const name = names.get(key);
    return name === undefined ? [] : [{ key, name, survey, role: roleOf(name) }];
  });
  const witnesses = columns.filter(({ survey, role }) => role === "number" || (!role && survey.strays === 0));
  const proven = new Set(witnesses.flatMap(({ survey }) => provenMark(survey) ?? []));
  const { delimiter, zone } = clues;

  const seriesKeys = columns.flatMap(({ key, name, role }) =>
    role === "label" && (needs.groupBy?.includes(roleNames.get(name) ?? name) ?? true) ? [key] : [],
  );

  return columns.map(({ key, name, survey, role }) => {
    const earlier = earlierForms.get(name);
    // A file with another delimiter comes from another program, or another country.
    const earlierMark = clues.earlier?.delimiter === delimiter ? earlier?.decimal : undefined;
    const marks: MarkClues = { stated: clues.decimal, earlier: earlierMark, proven, delimiter };
    const times: TimeClues = {
      stated: clues.dateFormat,
      earlier,
      zone,
      measuresTime: needs.measuresTime ?? false,
      zoned: needs.zoned,
      areKeys: needs.groupBy !== undefined && seriesKeys.includes(key),
    };
    const mayBeChosen = needs.mayRead?.(name) ?? false;
    const isPart = clues.partKeys.includes(key);
    const isSetAside = !role && (isPart || (key === INDEX_KEY && isWhole(survey)));
    const inferred = (): Decision | Objection =>
      isSetAside && (isPart || mayBeChosen) ? AS_TEXT : infer(survey, marks, times, !needs.mayRead);
    const found = role ? decideRole(role, survey, marks, times) : inferred();
    const isPassedOver = found === AS_TEXT && survey.declaresText && survey.strays === 0 && survey.filled > 0;
    if (isPassedOver && mayBeChosen && !isSetAside) clues.notify(name, STORED_AS_TEXT);
    const isRead = role !== undefined || !needs.mayRead || (holdsNumbers(survey) && mayBeChosen);
    const decision = settle(found, name, isRead, clues);
    const takeOriginal = originalTaker(needs.keeping, survey, decision, isRead);
    return {
      ...decision,
      key,
      name,
      isSetAside,
      seriesKeys,
      takeOriginal,
      isLenient: !isRead && takeOriginal !== undefined,
    };
  });
}

/** An objection stops the work only if a step may read the column. */
function settle(found: Decision | Objection, name: string, isRead: boolean, clues: Clues): Decision {
  if (!(found instanceof Objection)) {
    if (found.notice) clues.notify(name, found.notice);
    return found;
  }
  if (isRead) throw clues.fault(name, found);
  clues.notify(
    name,
    `is kept as text, which no step needs otherwise: ${show(found.spot.text)} ${found.reason}`,
  );
  return AS_TEXT;
}

function isWhole({ shapes, filled }: ColumnSurvey): boolean {
  return shapes[Shape.whole] + shapes[Shape.storedWhole] === filled;
}

/** Throws if the file lacks a column that the user named. */
export function requireColumns(plans: readonly ColumnPlan[], wanted: Iterable<string>): void {
  const names = plans.map(({ name }) => name);
  for (const name of wanted) if (!names.includes(name)) throw missingColumn(name, names);
}

function decideRole(
  role: Role,
  survey: ColumnSurvey,
  marks: MarkClues,
  times: TimeClues,
): Decision | Objection {
  if (role === "spelling") {
    const { earlier } = times;
    const isStored = survey.shapes[Shape.stored] + survey.shapes[Shape.storedWhole] > 0;
    const isNumerals = earlier?.kind === "text" ? earlier.decimal !== undefined : holdsNumbers(survey);
    if (isNumerals && !isStored) return asNumerals(provenMark(survey));
  }
  if (role === "numberOrLabel" || role === "spelling") {
    const isNumbers = holdsNumbers(survey) && times.earlier?.kind !== "text";
    const numbers = isNumbers ? decideNumber(survey, marks, false) : undefined;
    return numbers && !(numbers instanceof Objection) ? numbers : decideRole("label", survey, marks, times);
  }
  if (role === "label") return decideLabels(survey, times);
  return role === "number" ? decideNumber(survey, marks, false) : decideTime(survey.times, times);
}

/** Stored times are labels in ISO. So are keys in text that follow a file of them, which then find their groups. */
function decideLabels(survey: ColumnSurvey, times: TimeClues): Decision | Objection {
  const earlierKind = times.earlier?.kind;
  const followsStamps = times.areKeys && earlierKind === "time";
  const isTimes = (survey.times.holdsStamps || followsStamps) && holdsDates(survey, times);
  if (!isTimes) return { ...asLabels(), notice: respellingNotice(survey) };
  // No step places a label in its zone, and saved states know midnights as dates.
  const found = decideTime(survey.times, { ...times, zoned: undefined });
  if (found instanceof Objection || earlierKind !== "text" || !found.form.hasClock) return found;
  return { ...found, notice: TIMES_AFTER_TEXT };
}

function respellingNotice({ storedType: type, shapes }: ColumnSurvey): string | undefined {
  if (type?.kind === "decimal" && type.scale > 0) return DECIMAL_LABELS;
  return type?.kind === "float" && type.bits < 64 && shapes[Shape.stored] > 0 ? FLOAT_LABELS : undefined;
}

function infer(
  survey: ColumnSurvey,
  marks: MarkClues,
  times: TimeClues,
  keepsStrays: boolean,
): Decision | Objection {
  const earlierKind = times.earlier?.kind;
  if (survey.filled === 0) {
    if (earlierKind === "time") return decideTime(survey.times, times);
    if (earlierKind === "boolean" && survey.missingMarks === 0) return AS_BOOLEAN;
    // With no number beside it, NA is as likely to be a ticker.
    const isText = earlierKind === undefined ? survey.missingMarks > 0 : earlierKind !== "number";
    return isText ? AS_TEXT : decideNumber(survey, marks, false);
  }
  if (survey.shapes[Shape.boolean] === survey.filled && survey.missingMarks === 0) return AS_BOOLEAN;
  if (earlierKind === "text") return AS_TEXT;
  if (holdsDates(survey, times)) return decideTime(survey.times, times);
  return holdsNumbers(survey) ? decideNumber(survey, marks, keepsStrays) : AS_TEXT;
}

function holdsDates(
  { times, filled, declaresText }: ColumnSurvey,
  { stated, earlier }: Partial<TimeClues>,
): boolean {
  if (!times.isOpen || filled === 0 || times.firstNumber) return false;
  if (stated || earlier?.kind === "time" || times.holdsStamps) return true;
  return !SHORT_NUMERALS.test(times.firstOrdered?.text ?? "") && (!declaresText || times.isAllIso);
}

/** The name of each column that is kept, by its key. */
function nameColumns(
  surveys: ReadonlyMap<string, ColumnSurvey>,
  needs: Needs,
  earlierNames: readonly string[],
): Map<string, string> {
  const named = [...surveys.keys()].filter((key) => !isUnnamed(key));
  const spelled = matchNames(named, [...needs.spellings, ...earlierNames]);
  const names = new Map(named.map((key) => [key, spelled.get(key) ?? key]));
  const taken = new Set(names.values());
  const lostTimes = [...needs.roles].flatMap(([name, role]) =>
    role === "time" && !taken.has(name) ? [name] : [],
  );

  for (const [key, survey] of surveys) {
    if (!isUnnamed(key)) continue;
    const isTime = key === INDEX_KEY && lostTimes.length === 1 && holdsDates(survey, {});
    let name = isTime ? lostTimes[0] : key.trim();
    while (taken.has(name)) name += "_";
    // A later file follows the first, since a few of its rows may be numbered in turn by chance.
    const numbersRows = earlierNames.length > 0 ? !earlierNames.includes(name) : survey.numbering?.holds;
    const isClutter =
      key === INDEX_KEY ? isWhole(survey) && (numbersRows || survey.filled === 0) : survey.filled === 0;
    if (!isClutter || needs.roles.has(name)) names.set(key, name);
  }
  return names;
}
