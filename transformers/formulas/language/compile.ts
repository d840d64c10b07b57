// Turns the texts of a step's formulas into one graph.
import type { FormulaFunction } from "./functions.js";
import { Graph, type Node, type Term } from "./graph.js";
import { apply, BINARY_OPERATORS, constant } from "./row-functions.js";
import { readSettings, SETTINGS } from "./settings.js";
import { errorAt, type Place, type Source } from "./source.js";
import { DEEPEST_FORMULA, parse, type Syntax, TOO_DEEP } from "./syntax.js";
import { FUNCTIONS, suggestFunction } from "./vocabulary.js";

type Of<Type extends Syntax["type"]> = Extract<Syntax, { type: Type }>;

export interface Formulas {
  readonly graph: Graph;
  readonly results: ReadonlyMap<string, Node>;
  /** Where each input column is first named. */
  readonly mentions: ReadonlyMap<string, Place>;
  /** Whether a window is a duration. */
  readonly measuresTime: boolean;
}

export function compile(formulas: Readonly<Record<string, string>>): Formulas {
  const compiler = new Compiler();
  for (const [name, text] of Object.entries(formulas)) compiler.add({ name, text });
  return compiler;
}

class Compiler implements Formulas {
  readonly graph = new Graph();
  readonly results = new Map<string, Node>();
  readonly mentions = new Map<string, Place>();
  measuresTime = false;
  private source: Source = { name: "", text: "" };

  add(source: Source): void {
    this.source = source;
    this.results.set(source.name, this.term(parse(source)).node);
  }

  /** `powers` counts the `**` above this part. They nest to the right without any parenthesis. */
  private term(syntax: Syntax, powers = 0): Term {
    const { graph } = this;
    switch (syntax.type) {
      case "Literal":
        if (typeof syntax.value === "number")
          return { node: constant(graph, syntax.value), text: `${syntax.value}` };
        if (typeof syntax.value === "string")
          throw this.error(syntax, 'text is no value. To read a column, write col("its name").');
        throw this.error(
          syntax,
          `"${syntax.value}" is a reserved word. Write 1 or 0, or col("${syntax.value}") for a column.`,
        );
      case "Identifier":
        return this.reference(syntax.name, syntax);
      case "UnaryExpression": {
        const { node, text } = this.term(syntax.argument, powers);
        if (syntax.operator === "+") return { node, text };
        return {
          node: apply(graph, syntax.operator === "-" ? "negate" : "not", node),
          text: `(${syntax.operator}${text})`,
        };
      }
      case "BinaryExpression":
        return this.chain(syntax, powers);
      case "ConditionalExpression": {
        const [test, a, b] = [syntax.test, syntax.consequent, syntax.alternate].map((part) =>
          this.term(part, powers),
        );
        return {
          node: apply(graph, "choose", test.node, a.node, b.node),
          text: `(${test.text} ? ${a.text} : ${b.text})`,
        };
      }
      case "CallExpression":
        return this.call(syntax, powers);
      default:
        throw this.error(
          syntax,
          'a formula has no ".", "[ ]" or "this". Read an earlier row with lag(x, 1), and an unusual name with col("its name").',
        );
    }
  }

  /** A loop, since a long sum is a tree as deep as it has terms. */
  private chain(last: Of<"BinaryExpression">, powers: number): Term {
    const links: Of<"BinaryExpression">[] = [];
    let first: Syntax = last;
    for (; first.type === "BinaryExpression"; first = first.left) links.push(first);
    if (powers > DEEPEST_FORMULA) throw this.error(first, TOO_DEEP);
    return links.reduceRight(
      (left, { operator, right: syntax }): Term => {
        const right = this.term(syntax, powers + Number(operator === "**"));
        return {
          node: BINARY_OPERATORS[operator](this.graph, left.node, right.node),
          text: `(${left.text} ${operator} ${right.text})`,
        };
      },
      this.term(first, powers),
    );
  }

  private reference(name: string, { at }: Syntax): Term {
    const quoted = JSON.stringify(name);
    const earlier = this.results.get(name);
    if (earlier) return { node: earlier, text: `formula(${quoted})` };
    if (!this.mentions.has(name)) this.mentions.set(name, { source: this.source, at });
    return { node: this.graph.input(name), text: /^[a-z_]\w*$/i.test(name) ? name : `col(${quoted})` };
  }

  private call(syntax: Of<"CallExpression">, powers: number): Term {
    const { callee, arguments: given } = syntax;
    if (callee.type !== "Identifier")
      throw this.error(
        syntax,
        "only a function's name can stand before a list of arguments. To multiply, write *.",
      );
    const { name } = callee;
    if (name === "col") return this.column(syntax);
    const called = FUNCTIONS.get(name);
    if (!called) throw this.error(syntax, `there is no function "${name}".${suggestFunction(name)}`);
    const problem = checkArgumentCount(name, called, given.length);
    if (problem !== undefined) throw this.error(syntax, problem);

    const operandCount = called.takesMoreOperands ? given.length : called.operands.length;
    const terms = given.slice(0, operandCount).map((operand) => this.term(operand, powers));
    const { settings = [] } = called;
    const { window, amount } = readSettings(this.source, settings, given.slice(operandCount));
    if (typeof window === "string") this.measuresTime = true;
    const node = called.build({
      graph: this.graph,
      terms,
      nodes: terms.map(({ node }) => node),
      window,
      amount,
    });
    const parts = [
      ...terms.map(({ text }) => text),
      ...settings.map((setting) => (setting === "window" ? window : amount)),
    ];
    return { node, text: `${name}(${parts.join(", ")})` };
  }

  private column(syntax: Of<"CallExpression">): Term {
    const [name, ...others] = syntax.arguments;
    if (
      name?.type === "Literal" &&
      typeof name.value === "string" &&
      name.value !== "" &&
      others.length === 0
    )
      return this.reference(name.value, syntax);
    throw this.error(syntax, 'col takes one name in quotes, as in col("Adj Close").');
  }

  private error({ at }: Syntax, reason: string): Error {
    return errorAt({ source: this.source, at }, reason);
  }
}

function checkArgumentCount(
  name: string,
  { operands, takesMoreOperands, settings = [] }: FormulaFunction,
  count: number,
): string | undefined {
  const fewest =
    operands.length + settings.filter((setting) => SETTINGS[setting].default === undefined).length;
  if (count >= fewest && (takesMoreOperands || count <= operands.length + settings.length)) return undefined;
  const usage = [...operands, ...settings, ...(takesMoreOperands ? ["..."] : [])].join(", ");
  const hint = name === "rank" && count === 2 ? " For the rank in a window, write tsRank." : "";
  return `write ${name}(${usage}). This call has ${count} argument${count === 1 ? "" : "s"}.${hint}`;
}
