// What each SIMD kernel computes, as the loops that one would write first. Each returns its last result.

export function project(columns, means, axes) {
  const outputs = axes.map((axis) => {
    const out = new Float64Array(columns[0].length);
    for (const [at, column] of columns.entries()) {
      const weight = axis[at];
      const mean = means[at];
      for (let row = 0; row < out.length; row++) out[row] += weight * (column[row] - mean);
    }
    return out;
  });
  return outputs.at(-1).at(-1);
}

function squaredDistance(a, b) {
  let squares = 0;
  for (let at = 0; at < a.length; at++) squares += (a[at] - b[at]) * (a[at] - b[at]);
  return squares;
}

/** The position of the point that is nearest to a row, and its distance. */
export function nearestPoints(rows, points) {
  const found = rows.map((row) => {
    let least = Infinity;
    let position = -1;
    for (let at = 0; at < points.length; at++) {
      const squares = squaredDistance(row, points[at]);
      if (squares >= least) continue;
      least = squares;
      position = at;
    }
    return { position, distance: Math.sqrt(least) };
  });
  return found.at(-1);
}

/** @param weights Oldest first. */
export function weighWindows(values, weights) {
  const out = new Float64Array(values.length - weights.length + 1);
  for (let start = 0; start < out.length; start++) {
    let total = 0;
    for (let at = 0; at < weights.length; at++) total += weights[at] * values[start + at];
    out[start] = total;
  }
  return out.at(-1);
}

function spread(values) {
  const mean = values.reduce((total, value) => total + value) / values.length;
  const squares = values.reduce((total, value) => total + (value - mean) ** 2, 0);
  return { mean, std: Math.sqrt(squares / values.length) };
}

export function sampleEntropy(values) {
  const tolerance = 0.2 * spread(values).std;
  const isNear = (a, b) => Math.abs(values[a] - values[b]) <= tolerance;
  let shorter = 0;
  let longer = 0;
  for (let a = 0; a < values.length - 1; a++) {
    for (let b = a + 1; b < values.length - 1; b++) {
      if (!isNear(a, b) || !isNear(a + 1, b + 1)) continue;
      shorter++;
      if (b + 2 < values.length && isNear(a + 2, b + 2)) longer++;
    }
  }
  return Math.log(shorter / longer);
}

/** With a running product along each diagonal, as the kernel has. */
export function largestOfMatrixProfile(values, size) {
  const count = values.length - size + 1;
  const runs = Array.from({ length: count }, (_, run) => spread(values.subarray(run, run + size)));
  const means = Float64Array.from(runs, ({ mean }) => mean);
  const scales = Float64Array.from(runs, ({ std }) => 1 / std);
  const closest = new Float64Array(count).fill(-Infinity);
  for (let apart = Math.ceil(size / 4) + 1; apart < count; apart++) {
    let product = 0;
    for (let at = 0; at < size - 1; at++) product += values[at] * values[apart + at];
    for (let a = 0, b = apart; b < count; a++, b++) {
      product += values[a + size - 1] * values[b + size - 1];
      const correlation = (product / size - means[a] * means[b]) * scales[a] * scales[b];
      if (correlation > closest[a]) closest[a] = correlation;
      if (correlation > closest[b]) closest[b] = correlation;
      product -= values[a] * values[b];
    }
  }
  return Math.sqrt(2 * size * (1 - Math.min(...closest)));
}

/** Rosenstein's estimate, on rows of `dimension` adjacent values. */
export function lyapunovExponent(values, dimension) {
  const rows = Array.from({ length: values.length - dimension + 1 }, (_, at) =>
    values.subarray(at, at + dimension),
  );
  const least = new Float64Array(rows.length).fill(Infinity);
  const nearest = new Int32Array(rows.length);
  const offer = (row, other, squares) => {
    if (squares >= least[row]) return;
    least[row] = squares;
    nearest[row] = other;
  };
  for (let a = 0; a < rows.length; a++) {
    for (let b = a + 1; b < rows.length; b++) {
      const squares = squaredDistance(rows[a], rows[b]);
      offer(a, b, squares);
      offer(b, a, squares);
    }
  }
  const logSums = new Float64Array(rows.length);
  const pairs = new Float64Array(rows.length);
  for (const [a, b] of nearest.entries()) {
    for (let step = 0; Math.max(a, b) + step < rows.length; step++) {
      logSums[step] += Math.log(squaredDistance(rows[a + step], rows[b + step])) / 2;
      pairs[step]++;
    }
  }
  const curve = pairs.filter((found) => found > 0).map((found, step) => logSums[step] / found);
  const steps = spread(curve.map((_, step) => step));
  const products = curve.reduce((total, height, step) => total + height * (step - steps.mean), 0);
  return products / curve.length / steps.std ** 2;
}
