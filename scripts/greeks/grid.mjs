// American options by finite differences on a grid of prices and times, with a strike of 1. It shares nothing with
// the package's own method: it knows no exercise boundary, no normal distribution, and no symmetry of calls and puts.

const NUDGE = 1e-6;

/** Prices that are densest within `dense` of `centre`, in logarithms. Twice the nodes keep every node of before. */
export function layOut({ centre, dense, reach }, nodes) {
  const end = Math.asinh(reach / dense);
  return Float64Array.from(
    { length: nodes + 1 },
    (_, at) => centre * Math.exp(dense * Math.sinh(end * ((2 * at) / nodes - 1))),
  );
}

export const sideOf = ({ right }) => (right === "call" ? 1 : -1);

/** The value at no volatility, which is the lower arbitrage bound: that of the best of these many exercise times. */
export function lowerBound(terms, spot, waits) {
  let best = 0;
  for (let at = 0; at <= waits; at++) {
    const wait = (terms.years * at) / waits;
    const forward = spot * Math.exp(-terms.dividend * wait) - Math.exp(-terms.rate * wait);
    best = Math.max(best, sideOf(terms) * forward);
  }
  return best;
}

/**
 * An implicit step whose values may not fall below the floors, eliminated from one end of the grid. That is exact
 * beyond the exercise region and too low before it, so with two boundaries the larger of both directions is right.
 */
function sweep({ behind, ahead, sources, floors, rests, swept }, decay, step, values) {
  const start = step > 0 ? 0 : values.length - 1;
  const end = values.length - 1 - start;
  [rests[start], swept[start]] = [1, values[start]];
  for (let at = start + step; at !== end; at += step) {
    const kept = decay + behind[at] * rests[at - step];
    const pivot = 1 / (kept + ahead[at]);
    rests[at] = kept * pivot;
    swept[at] = (sources[at] + behind[at] * swept[at - step]) * pivot;
  }
  let value = values[end];
  for (let at = end - step; at !== start; at -= step) {
    value = swept[at] + (1 - rests[at]) * value;
    if (value < floors[at]) value = floors[at];
    if (value > values[at]) values[at] = value;
  }
}

/**
 * The values at `spots`, less `share` times the gain from exercise: taking that out keeps the digits of a small time
 * value. The time steps are BDF2's, and are shortest at expiry and today.
 */
export function solve(terms, spots, timeSteps, share) {
  const { years, rate, dividend, volatility } = terms;
  const side = sideOf(terms);
  const line = () => new Float64Array(spots.length);
  const [below, above, sources, rests, swept] = [line(), line(), line(), line(), line()];
  for (let at = 1; at < spots.length - 1; at++) {
    const [down, up] = [1 - spots[at - 1] / spots[at], spots[at + 1] / spots[at] - 1];
    below[at] = (volatility ** 2 - (rate - dividend) * up) / (down * (down + up));
    above[at] = (volatility ** 2 + (rate - dividend) * down) / (up * (down + up));
  }
  const floors = spots.map((spot) => Math.max(0, side * (spot - 1)) - share * side * (spot - 1));
  const carry = spots.map((spot) => share * side * (rate - dividend * spot));
  const rising = { behind: below, ahead: above, sources, floors, rests, swept };
  const falling = { ...rising, behind: above, ahead: below };
  const timeAt = (step) => years * Math.sin((Math.PI * step) / (2 * timeSteps)) ** 2;
  const thetas = line();
  let [older, values] = [floors.slice(), floors.slice()];
  for (let step = 0; step < timeSteps; step++) {
    const length = timeAt(step + 1) - timeAt(step);
    const growth = step < 2 ? 0 : length / (timeAt(step) - timeAt(step - 1));
    const speed = (1 + 2 * growth) / (1 + growth) / length;
    const momentum = growth ** 2 / (1 + 2 * growth);
    for (let at = 0; at < spots.length; at++) {
      sources[at] = speed * (values[at] + momentum * (values[at] - older[at])) + carry[at];
    }
    [older, values] = [values, older.fill(-Infinity)];
    for (const at of [0, spots.length - 1]) {
      const bound = lowerBound({ ...terms, years: timeAt(step + 1) }, spots[at], 8);
      values[at] = bound - share * side * (spots[at] - 1);
    }
    const hasTwoBoundaries = rate < 0 && dividend < 0;
    if (side > 0 || hasTwoBoundaries) sweep(rising, speed + rate, 1, values);
    if (side < 0 || hasTwoBoundaries) sweep(falling, speed + rate, -1, values);
    if (step < timeSteps - 1) continue;
    for (let at = 0; at < spots.length; at++) thetas[at] = sources[at] - carry[at] - speed * values[at];
  }
  return { values, thetas };
}

/** A function from a node to its price and greeks. */
export function solveGreeks(terms, spots, timeSteps, share) {
  const { values, thetas } = solve(terms, spots, timeSteps, share);
  const slopes = (name, nudge) =>
    solve({ ...terms, [name]: terms[name] + nudge }, spots, timeSteps, share).values.map(
      (value, at) => (value - values[at]) / nudge,
    );
  const vegas = slopes("volatility", NUDGE * terms.volatility);
  const rhos = slopes("rate", NUDGE * Math.max(0.01, Math.abs(terms.rate)));
  const slopeAfter = (at) => (values[at + 1] - values[at]) / (spots[at + 1] - spots[at]);
  return (at) => {
    const gamma = (2 * (slopeAfter(at) - slopeAfter(at - 1))) / (spots[at + 1] - spots[at - 1]);
    return {
      underlying: spots[at],
      price: values[at] + share * sideOf(terms) * (spots[at] - 1),
      delta: slopeAfter(at - 1) + (gamma * (spots[at] - spots[at - 1])) / 2 + share * sideOf(terms),
      gamma,
      vega: vegas[at],
      theta: thetas[at],
      rho: rhos[at],
    };
  };
}
