// MiniRocket's convolutions at one dilation. A kernel has nine weights, three of them 2 and the others -1, so its
// output is three times the sum of three taps minus the sum of all nine, which all kernels share.
//
// A channel has at least four dilations of zeros on each side, and channels lie `pitch` bytes apart. Each function
// works in pairs, and so reads and writes up to one value too many.
import { doubleAt, intAt, setDouble } from "./shared/memory";

function sumOfThree(at: usize, first: usize, second: usize, third: usize): v128 {
  return f64x2.add(f64x2.add(v128.load(at + first), v128.load(at + second)), v128.load(at + third));
}

/** The sums of all nine taps. Added three by three, they cancel exactly on a flat stretch. */
export function sumTaps(series: usize, length: i32, dilation: i32, out: usize): void {
  const step: usize = 8 * dilation;
  for (let i = 0; i < length; i += 2) {
    const at = series + 8 * i - 4 * step;
    const early = inline.always(sumOfThree(at, 0, step, 2 * step));
    const middle = inline.always(sumOfThree(at + 3 * step, 0, step, 2 * step));
    const late = inline.always(sumOfThree(at + 6 * step, 0, step, 2 * step));
    v128.store(out + 8 * i, f64x2.add(f64x2.add(early, middle), late));
  }
}

/**
 * One kernel's outputs, summed over some channels. `kernel` points to its three taps, the number of its channels,
 * and those channels. `series` and `sums` point to the first position wanted in channel 0.
 */
export function convolve(
  series: usize,
  sums: usize,
  pitch: usize,
  kernel: usize,
  dilation: i32,
  count: i32,
  out: usize,
): void {
  const step: usize = 8 * dilation;
  const first = step * intAt(kernel, 0);
  const second = step * intAt(kernel, 1);
  const third = step * intAt(kernel, 2);
  const three = f64x2.splat(3);
  const end: usize = 8 * count;
  for (let drawn = 0; drawn < intAt(kernel, 3); drawn++) {
    const offset = pitch * intAt(kernel, 4 + drawn);
    const start = series + offset - 4 * step;
    const nine = sums + offset;
    for (let at: usize = 0; at < end; at += 16) {
      const taps = inline.always(sumOfThree(start + at, first, second, third));
      const output = f64x2.sub(f64x2.mul(three, taps), v128.load(nine + at));
      v128.store(out + at, drawn === 0 ? output : f64x2.add(v128.load(out + at), output));
    }
  }
}

function share(counts: v128, count: i32): f64 {
  return f64(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1)) / count;
}

/** For each bias, the fraction of the outputs above it. It takes four at a time, and so up to three too many. */
function poolPositives(outputs: usize, count: i32, biases: usize, biasCount: i32, out: usize): void {
  setDouble(outputs, count, -Infinity);
  const end = outputs + 8 * count;
  for (let bias = 0; bias < biasCount; bias += 4) {
    const bias0 = f64x2.splat(doubleAt(biases, bias));
    const bias1 = f64x2.splat(doubleAt(biases, bias + 1));
    const bias2 = f64x2.splat(doubleAt(biases, bias + 2));
    const bias3 = f64x2.splat(doubleAt(biases, bias + 3));
    let above0 = i64x2.splat(0);
    let above1 = above0;
    let above2 = above0;
    let above3 = above0;
    for (let at = outputs; at < end; at += 16) {
      const pair = v128.load(at);
      // A true comparison is -1.
      above0 = i64x2.sub(above0, f64x2.lt(bias0, pair));
      above1 = i64x2.sub(above1, f64x2.lt(bias1, pair));
      above2 = i64x2.sub(above2, f64x2.lt(bias2, pair));
      above3 = i64x2.sub(above3, f64x2.lt(bias3, pair));
    }
    setDouble(out, bias, share(above0, count));
    setDouble(out, bias + 1, share(above1, count));
    setDouble(out, bias + 2, share(above2, count));
    setDouble(out, bias + 3, share(above3, count));
  }
}

/** One kernel's features: `convolve` into `outputs`, and then the proportion of positive values for each bias. */
export function kernelFeatures(
  series: usize,
  sums: usize,
  pitch: usize,
  kernel: usize,
  dilation: i32,
  count: i32,
  outputs: usize,
  biases: usize,
  biasCount: i32,
  out: usize,
): void {
  convolve(series, sums, pitch, kernel, dilation, count, outputs);
  poolPositives(outputs, count, biases, biasCount, out);
}
