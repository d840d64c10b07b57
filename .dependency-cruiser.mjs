// The import rules, which `npm run imports` checks. An import of types counts like any other.

/** The folders of src/, from the top down. Each imports only those after it, so they form no circle. */
const FOLDERS = [
  "evaluate",
  "steps",
  "engine",
  "options",
  "frame",
  "kernels",
  "state",
  "math",
  "time",
  "wasm",
];

const AUTHORING = "^src/authoring\\.ts$";
const IN_A_FOLDER = "^src/[^/]+/";
const OURS = "^(src/|transformers/|node/|(index|ta|danfo)\\.ts$)";

const forbid = (name, from, to) => ({ name, severity: "error", from, to });
const layer = (name, path, mayImport) =>
  forbid(`layer-${name}`, { path }, { path: OURS, pathNot: mayImport });

export default {
  forbidden: [
    forbid("no-circles", {}, { circular: true }),
    // No other rule can see where such an import leads.
    forbid("no-unresolved", {}, { couldNotResolve: true }),
    forbid("only-shipped-code", {}, { dependencyTypes: ["local"], pathNot: OURS }),

    layer("node", "^node/", "^(node/|index\\.ts$|transformers/|src/)"),
    layer("danfo", "^danfo\\.ts$", "^index\\.ts$"),
    layer("ta", "^ta\\.ts$", "^transformers/"),
    layer("index", "^index\\.ts$", "^(transformers|src)/"),
    layer("transformers", "^transformers/", "^(transformers|src)/"),
    layer("src", "^src/", "^src/"),

    forbid("node-api-only-in-node", { pathNot: "^node/" }, { dependencyTypes: ["core"] }),
    forbid("commander-only-in-node", { pathNot: "^node/" }, { path: "node_modules/commander/" }),
    forbid("danfojs-only-in-danfo", { pathNot: "^danfo\\.ts$" }, { path: "node_modules/danfojs" }),

    ...FOLDERS.map((folder, at) =>
      forbid(
        `one-way-from-${folder}`,
        { path: `^src/${folder}/` },
        { path: IN_A_FOLDER, pathNot: `^src/(${FOLDERS.slice(at).join("|")})/` },
      ),
    ),
    // Anything may import the files directly in src/, so they must not lead back up.
    forbid("base-files-import-no-folder", { path: "^src/[^/]+$", pathNot: AUTHORING }, { path: IN_A_FOLDER }),
    forbid("authoring-not-from-src", { path: "^src/" }, { path: AUTHORING }),
    forbid(
      "engine-only-through-authoring",
      // These build and try out pipelines, and hold no feature of the catalogue.
      { path: "^transformers/", pathNot: "^transformers/(catalogue\\.ts$|forecasting/automatic/)" },
      { path: IN_A_FOLDER, pathNot: "^src/(math|time|wasm)/" },
    ),
  ],
  options: {
    // dependency-cruiser cannot load TypeScript 7. swc reads the source as written, so it sees the types too.
    parser: "swc",
    doNotFollow: { path: "node_modules" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
