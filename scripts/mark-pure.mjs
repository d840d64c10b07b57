// Tells bundlers that what a module works out at its top level can go if nothing uses it. They must otherwise keep
// each `class X extends defineFeature(…)`, and so every indicator that shares a file with the one a page wants.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseAst } from "rolldown/parseAst";

/** Bundlers drop these by themselves. A function or class must also stay beside its variable, to get its name. */
const LEFT_ALONE = [
  "Literal",
  "Identifier",
  "ArrowFunctionExpression",
  "FunctionExpression",
  "ClassExpression",
];
/** Without a call or a spread, an expression is no bundler's worry. */
const MAY_RUN_CODE = /\(|\.\.\./;

function evaluatedBy(statement) {
  const declaration = statement.declaration ?? statement;
  if (declaration.type === "ClassDeclaration") return [declaration.superClass];
  return declaration.type === "VariableDeclaration" ? declaration.declarations.map(({ init }) => init) : [];
}

export function withPureTopLevel(code) {
  const expressions = parseAst(code)
    .body.flatMap(evaluatedBy)
    .filter((expression) => expression && !LEFT_ALONE.includes(expression.type));
  // From the end, so that the earlier positions still hold.
  return expressions.reduceRight((marked, { start, end }) => {
    const text = marked.slice(start, end);
    if (!MAY_RUN_CODE.test(text)) return marked;
    // The comment speaks for one call and not for its arguments, so the whole expression goes inside one.
    return `${marked.slice(0, start)}/* @__PURE__ */ (() => (${text}))()${marked.slice(end)}`;
  }, code);
}

export function markPure(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".js"));
  for (const path of names.map((name) => join(folder, name)))
    writeFileSync(path, withPureTopLevel(readFileSync(path, "utf8")));
}
