// American options on a fine grid of prices and times: a method that shares nothing with the package's own.

/**
 * Solves a tridiagonal system whose values may not fall below the payoffs, from one end of the grid. That is
 * exact beyond the exercise region and too low before it, so the larger of both directions is the solution.
 */
function sweep([before, middle, after], sources, payoffs, isReversed) {
  const last = sources.length - 1;
  const [values, ratios] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  const [start, step] = isReversed ? [last, -1] : [0, 1];
  const end = last - start;
  values[start] = sources[start];
  values[end] = sources[end];
  for (let at = start + step; at !== end; at += step) {
    const pivot = 1 / (middle - before * ratios[at - step]);
    ratios[at] = after * pivot;
    values[at] = (sources[at] - before * values[at - step]) * pivot;
  }
  for (let at = end - step; at !== start; at -= step) {
    values[at] = Math.max(payoffs[at], values[at] - ratios[at] * values[at + step]);
  }
  return values;
}

/** The values at `spots`, which rise by a constant factor. The time steps are BDF2's, and grow from expiry on. */
function solve({ right, strike, years, rate, dividend, volatility }, spots, timeSteps) {
  const payoffs = spots.map((spot) => Math.max(0, right === "call" ? spot - strike : strike - spot));
  const [down, up] = [1 - spots[0] / spots[1], spots[1] / spots[0] - 1];
  const below = (volatility ** 2 - (rate - dividend) * up) / (down * (down + up));
  const above = (volatility ** 2 + (rate - dividend) * down) / (up * (down + up));
  let [older, values] = [payoffs, payoffs];
  for (let step = 0; step < timeSteps; step++) {
    const length = (years * (2 * step + 1)) / timeSteps ** 2;
    const growth = step < 2 ? 0 : (2 * step + 1) / (2 * step - 1);
    const sources = new Float64Array(spots.length);
    for (let at = 0; at < spots.length; at++) {
      sources[at] = (1 + growth) * values[at] - (growth ** 2 / (1 + growth)) * older[at];
    }
    const left = years * ((step + 1) / timeSteps) ** 2;
    for (const at of [0, spots.length - 1]) {
      const held = spots[at] * Math.exp(-dividend * left) - strike * Math.exp(-rate * left);
      sources[at] = Math.max(payoffs[at], right === "call" ? held : -held);
    }
    const middle = (1 + 2 * growth) / (1 + growth) + length * (below + above + rate);
    const rising = sweep([-length * below, middle, -length * above], sources, payoffs, false);
    const falling = sweep([-length * above, middle, -length * below], sources, payoffs, true);
    for (let at = 0; at < spots.length; at++) rising[at] = Math.max(rising[at], falling[at]);
    [older, values] = [values, rising];
  }
  return values;
}

/** The price, the time value and the greeks at each node of a grid that reaches `reach` either side of the strike, in logarithms. */
export function americanGrid(terms, reach, nodes = 4000, timeSteps = 150) {
  const spots = Float64Array.from(
    { length: nodes + 1 },
    (_, at) => terms.strike * Math.exp(reach * ((2 * at) / nodes - 1)),
  );
  const slopes = (name, nudge) => {
    const [more, less] = [nudge, -nudge].map((by) =>
      solve({ ...terms, [name]: terms[name] + by }, spots, timeSteps),
    );
    return more.map((value, at) => (value - less[at]) / (2 * nudge));
  };
  const values = solve(terms, spots, timeSteps);
  const vegas = slopes("volatility", 0.004 * terms.volatility);
  const thetas = slopes("years", 0.01 * terms.years);
  const rhos = slopes("rate", 0.004 * Math.max(Math.abs(terms.rate), Math.abs(terms.dividend)));
  const slopeAfter = (at) => (values[at + 1] - values[at]) / (spots[at + 1] - spots[at]);
  return Array.from(spots, (underlying, at) => ({
    underlying,
    price: values[at],
    timeValue: values[at] - Math.max(0, (terms.right === "call" ? 1 : -1) * (underlying - terms.strike)),
    greeks: {
      delta: (slopeAfter(at) + slopeAfter(at - 1)) / 2,
      gamma: (2 * (slopeAfter(at) - slopeAfter(at - 1))) / (spots[at + 1] - spots[at - 1]),
      vega: vegas[at],
      theta: -thetas[at],
      rho: rhos[at],
    },
  }));
}
