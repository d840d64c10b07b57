// Textbook prices, written apart from the package's own, for its results to be measured against.
import { normalCdf } from "../../src/math/distributions.js";

function black({ right, strike, years, rate, volatility }, forward) {
  const deviation = volatility * Math.sqrt(years);
  const d1 = (Math.log(forward / strike) + deviation ** 2 / 2) / deviation;
  const d2 = d1 - deviation;
  const atExpiry =
    right === "call"
      ? forward * normalCdf(d1) - strike * normalCdf(d2)
      : strike * normalCdf(-d2) - forward * normalCdf(-d1);
  return Math.exp(-rate * years) * atExpiry;
}

/** A European price by Simpson's rule, from the strike outwards. It needs no normal distribution function. */
export function expectedPayoff({ right, underlying, strike, years, rate, dividend, volatility }) {
  const [side, steps, step] = [right === "call" ? 1 : -1, 2000, 0.005];
  const deviation = volatility * Math.sqrt(years);
  const median = underlying * Math.exp((rate - dividend) * years - deviation ** 2 / 2);
  let total = 0;
  for (let at = 1; at < steps; at++) {
    const z = Math.log(strike / median) / deviation + side * at * step;
    total += (at % 2 ? 4 : 2) * side * (median * Math.exp(deviation * z) - strike) * Math.exp((-z * z) / 2);
  }
  return (Math.exp(-rate * years) * total * step) / 3 / Math.sqrt(2 * Math.PI);
}

/** The tree of Cox, Ross and Rubinstein. */
function plainTree({ right, underlying, strike, years, rate, dividend, volatility }, steps) {
  const up = Math.exp(volatility * Math.sqrt(years / steps));
  const chance = (Math.exp(((rate - dividend) * years) / steps) - 1 / up) / (up - 1 / up);
  const discount = Math.exp((-rate * years) / steps);
  const payoffs = new Float64Array(2 * steps + 1).map((_, level) =>
    Math.max(0, (right === "call" ? 1 : -1) * (underlying * up ** (level - steps) - strike)),
  );
  const values = payoffs.filter((_, level) => level % 2 === 0);
  for (let step = steps - 1; step >= 0; step--) {
    for (let node = 0; node <= step; node++) {
      const held = discount * (chance * values[node + 1] + (1 - chance) * values[node]);
      values[node] = Math.max(held, payoffs[steps - step + 2 * node]);
    }
  }
  return values[0];
}

export const PRICES = {
  blackScholes: (terms) =>
    black(terms, terms.underlying * Math.exp((terms.rate - terms.dividend) * terms.years)),
  black76: (terms) => black(terms, terms.underlying),
  // Trees of an odd and an even length err to opposite sides.
  binomial: (terms) => (plainTree(terms, 1000) + plainTree(terms, 1001)) / 2,
};

/** Central differences, each over this fraction of a typical size of its term. */
export function finiteDifferences(price, terms, share) {
  const sides = (name, nudge) =>
    [1, -1].map((sign) => price({ ...terms, [name]: terms[name] + sign * nudge }));
  const slope = ([above, below], nudge) => (above - below) / (2 * nudge);
  const along = (name, nudge) => slope(sides(name, nudge), nudge);
  const move = share * terms.underlying * terms.volatility * Math.sqrt(terms.years);
  const [above, below] = sides("underlying", move);
  return {
    delta: slope([above, below], move),
    gamma: (above + below - 2 * price(terms)) / move ** 2,
    vega: along("volatility", share * terms.volatility),
    theta: -along("years", share * terms.years),
    rho: along("rate", share * 0.05),
  };
}
