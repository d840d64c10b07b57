// The arithmetic of one row. Operands are finite or NaN, and so are results.
// Each has a loop of its own: one loop that called them all would box every number.
import { finiteOrNaN } from "../../../src/math/arrays.js";
import type { Operation } from "./graph.js";

/** NaN if either is missing, and otherwise 0. */
function gap(a: number, b: number): number {
  return 0 * a * b;
}

export const ROW_OPERATIONS = {
  negate({ length }, out, { 0: a }) {
    for (let row = 0; row < length; row++) out[row] = -a[row];
  },
  not({ length }, out, { 0: a }) {
    for (let row = 0; row < length; row++) out[row] = +(a[row] === 0) + 0 * a[row];
  },
  add({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = finiteOrNaN(a[row] + b[row]);
  },
  subtract({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = finiteOrNaN(a[row] - b[row]);
  },
  multiply({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = finiteOrNaN(a[row] * b[row]);
  },
  divide({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = finiteOrNaN(a[row] / b[row]);
  },
  remainder({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = a[row] % b[row];
  },
  power({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = finiteOrNaN(a[row] ** b[row]) + gap(a[row], b[row]);
  },
  below({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = +(a[row] < b[row]) + gap(a[row], b[row]);
  },
  atMost({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = +(a[row] <= b[row]) + gap(a[row], b[row]);
  },
  equal({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = +(a[row] === b[row]) + gap(a[row], b[row]);
  },
  and({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = +(a[row] !== 0 && b[row] !== 0) + gap(a[row], b[row]);
  },
  or({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = +(a[row] !== 0 || b[row] !== 0) + gap(a[row], b[row]);
  },
  choose({ length }, out, { 0: a, 1: b, 2: c }) {
    for (let row = 0; row < length; row++) out[row] = (a[row] !== 0 ? b[row] : c[row]) + 0 * a[row];
  },
  abs({ length }, out, { 0: a }) {
    for (let row = 0; row < length; row++) out[row] = Math.abs(a[row]);
  },
  sign({ length }, out, { 0: a }) {
    for (let row = 0; row < length; row++) out[row] = +(a[row] > 0) - +(a[row] < 0) + 0 * a[row];
  },
  sqrt({ length }, out, { 0: a }) {
    for (let row = 0; row < length; row++) out[row] = Math.sqrt(a[row]);
  },
  exp({ length }, out, { 0: a }) {
    for (let row = 0; row < length; row++) out[row] = finiteOrNaN(Math.exp(a[row]));
  },
  log({ length }, out, { 0: a }) {
    for (let row = 0; row < length; row++) out[row] = finiteOrNaN(Math.log(a[row]));
  },
  log1p({ length }, out, { 0: a }) {
    for (let row = 0; row < length; row++) out[row] = finiteOrNaN(Math.log1p(a[row]));
  },
  floor({ length }, out, { 0: a }) {
    for (let row = 0; row < length; row++) out[row] = Math.floor(a[row]);
  },
  ceil({ length }, out, { 0: a }) {
    for (let row = 0; row < length; row++) out[row] = Math.ceil(a[row]);
  },
  round({ length }, out, { 0: a }) {
    for (let row = 0; row < length; row++) out[row] = Math.round(a[row]);
  },
  min({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = Math.min(a[row], b[row]);
  },
  max({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = Math.max(a[row], b[row]);
  },
  isMissing({ length }, out, { 0: a }) {
    for (let row = 0; row < length; row++) out[row] = +Number.isNaN(a[row]);
  },
  fillMissing({ length }, out, { 0: a, 1: b }) {
    for (let row = 0; row < length; row++) out[row] = Number.isNaN(a[row]) ? b[row] : a[row];
  },
} satisfies Record<string, Operation>;
