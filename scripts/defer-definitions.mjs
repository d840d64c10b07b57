// A bundler's plugin that turns each `class X extends defineFeature({ type: "X", … })` of the catalogue into
// `class X extends deferredClass("X", function () { return defineFeature({ type: "X", … }); })`.
import { resolve } from "node:path";

const IMPORT = `import { deferredClass } from ${JSON.stringify(resolve("dist/modules/src/feature/deferred-class.js"))};\n`;

/** The call that a statement's class extends, if it is a definition whose type is written out. */
function definitionIn(statement) {
  const call = (statement.declaration ?? statement).superClass;
  if (!call?.callee?.name?.startsWith("define")) return [];
  const type = call.arguments[0]?.properties?.find(({ key }) => key?.name === "type")?.value;
  return type?.type === "Literal" ? [{ start: call.start, end: call.end, type: type.raw }] : [];
}

function defer(code, { start, end, type }) {
  // V8 only skims a `function` until it is called, but it parses an arrow's expression in full.
  const deferred = `deferredClass(${type}, function () { return ${code.slice(start, end)}; })`;
  return code.slice(0, start) + deferred + code.slice(end);
}

export const deferDefinitions = {
  name: "defer-definitions",
  transform: {
    filter: { id: /dist[\\/]modules[\\/]transformers[\\/]/, code: "extends define" },
    handler(code) {
      // From the end, so that the earlier positions still hold.
      return IMPORT + this.parse(code).body.flatMap(definitionIn).reduceRight(defer, code);
    },
  },
};
