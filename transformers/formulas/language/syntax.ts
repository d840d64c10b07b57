// Reads a formula's text. jsep does the parsing; this narrows its grammar, and notes where each part starts.
import jsep from "jsep";
import { errorAt, type Source } from "./source.js";

const LONGEST_FORMULA = 10_000;
export const DEEPEST_FORMULA = 100;
export const TOO_DEEP = `it is nested more than ${DEEPEST_FORMULA} levels deep. Split it into several formulas.`;

export type Syntax = { at: number } & (
  | { type: "Literal"; value: unknown }
  | { type: "Identifier"; name: string }
  | { type: "UnaryExpression"; operator: string; argument: Syntax }
  | { type: "BinaryExpression"; operator: string; left: Syntax; right: Syntax }
  | { type: "ConditionalExpression"; test: Syntax; consequent: Syntax; alternate: Syntax }
  | { type: "CallExpression"; callee: Syntax; arguments: Syntax[] }
  | { type: "MemberExpression" | "ArrayExpression" | "ThisExpression" }
);

/** jsep exports its parser's class, but no type for it. */
declare class Parser {
  constructor(text: string);
  index: number;
  readonly expr: string;
  readonly char: string;
  parse(): Syntax;
  throwError(message: string): never;
  gobbleSpaces(): void;
  gobbleExpressions(until?: number): Syntax[];
  gobbleExpression(): Syntax | false;
  gobbleBinaryOp(): string | false;
  gobbleToken(): Syntax | false;
}
const Jsep: typeof Parser = Reflect.get(jsep, "Jsep");

const OTHER_OPERATORS = new Map([
  ["^", " For a power, write **."],
  ["&", " Write &&."],
  ["|", " Write ||."],
  ["??", " Write fillMissing(x, y)."],
  ["<<", ""],
  [">>", ""],
  [">>>", ""],
]);

/** A subclass, since jsep's hooks are global and would change it for the whole program. */
class FormulaParser extends Jsep {
  private depth = 0;

  constructor(private readonly source: Source) {
    super(source.text);
  }

  override throwError(message: string): never {
    const reason = message[0].toLowerCase() + message.slice(1);
    throw errorAt(
      { source: this.source, at: Math.min(this.index, this.expr.length) },
      reason.replace(/\.?$/, "."),
    );
  }

  /** The whole text, or a pair of parentheses, holds just one expression. */
  override gobbleExpressions(until?: number): Syntax[] {
    const node = this.gobbleExpression();
    if (!node) this.throwError("expected a number, a column or a function");
    if (until === undefined && this.char !== "") this.throwError(`unexpected "${this.char}"`);
    return [node];
  }

  override gobbleExpression(): Syntax | false {
    this.gobbleSpaces();
    const at = this.index;
    const node = this.nested(() => super.gobbleExpression());
    if (!node) return node;
    node.at ??= at;
    if (this.char === "=") this.throwError('there is no operator "=". To compare, write ==');
    if (!",:)]".includes(this.char))
      this.throwError(
        'expected an operator. A column whose name has spaces or signs is read with col("its name")',
      );
    return node;
  }

  override gobbleBinaryOp(): string | false {
    const operator = super.gobbleBinaryOp();
    if (!operator || !OTHER_OPERATORS.has(operator)) return operator;
    this.index -= operator.length;
    return this.throwError(`there is no operator "${operator}".${OTHER_OPERATORS.get(operator)}`);
  }

  override gobbleToken(): Syntax | false {
    this.gobbleSpaces();
    const at = this.index;
    if (this.char === "~") this.throwError('there is no operator "~". For "not", write !');
    const isUnary = /[-+!]/.test(this.char);
    const node = isUnary ? this.nested(() => super.gobbleToken()) : super.gobbleToken();
    if (!node) return node;
    node.at ??= at;
    this.gobbleSpaces();
    if (isUnary && this.expr.startsWith("**", this.index))
      this.throwError("a sign before ** is ambiguous. Write (-a) ** b or -(a ** b)");
    return node;
  }

  private nested(read: () => Syntax | false): Syntax | false {
    if (this.depth++ > DEEPEST_FORMULA) this.throwError(TOO_DEEP);
    const node = read();
    this.depth--;
    return node;
  }
}

export function parse(source: Source): Syntax {
  if (source.text.length <= LONGEST_FORMULA) return new FormulaParser(source).parse();
  const reason = `it is longer than ${LONGEST_FORMULA} characters. Split it into several formulas.`;
  throw errorAt({ source, at: LONGEST_FORMULA }, reason);
}
