import { readTable } from "nopeek/node";
import { workspace } from "../command/workspace.js";

export const quiet = { onNotice: () => {} };

export function plain(frame) {
  return Object.fromEntries(frame.names.map((name) => [name, Array.from(frame.column(name))]));
}

/** The columns of a file with this content. */
export async function read(content, options = {}, name = "data.csv") {
  return plain(await readTable(workspace({ [name]: content }).path(name), { ...quiet, ...options }));
}

/** These cells as the column x, each in quotes, beside a column that keeps blank rows from being skipped. */
export async function readColumn(cells, options = {}) {
  return (await read(`k,x\n${cells.map((cell) => `a,"${cell}"\n`).join("")}`, options)).x;
}
