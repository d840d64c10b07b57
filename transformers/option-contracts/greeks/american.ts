// American exercise, on binomial trees.
import { BinomialTree } from "./binomial-tree.js";
import { Contract, type Greeks, type PricingModel } from "./contract.js";
import { BLACK_SCHOLES } from "./european.js";

/** The largest σ√T that is searched. Beyond it, the nodes of a long tree would overflow. */
const MOST_DEVIATION = 6;
const MOST_SEARCH_STEPS = 80;
const TOLERANCE = 1e-9;
/** The share by which volatility and time are moved to each side for their greeks. */
const NUDGE = 0.01;
/** The same for the rate, as a share of σ/√T, the change that would move the forward by one deviation. */
const RATE_NUDGE = 0.002;

export class AmericanModel implements PricingModel {
  private readonly fine: BinomialTree;
  private readonly coarse: BinomialTree;
  /** A tree's error falls as 1/steps, so the step from the coarse to the fine one tells how much is left. */
  private readonly errorLeft: number;
  private readonly nudged = new Contract();

  constructor(steps: number) {
    const coarseSteps = Math.floor(steps / 2);
    this.fine = new BinomialTree(steps);
    this.coarse = new BinomialTree(coarseSteps);
    this.errorLeft = coarseSteps / (steps - coarseSteps);
  }

  impliedVolatility(contract: Contract, price: number): number {
    const european = BLACK_SCHOLES.impliedVolatility(contract, price);
    if (isHeldToExpiry(contract)) return european;
    return price > valueWithoutVolatility(contract) ? this.search(contract, price, european) : Number.NaN;
  }

  writeGreeks(contract: Contract, volatility: number, greeks: Greeks): void {
    if (isHeldToExpiry(contract)) {
      BLACK_SCHOLES.writeGreeks(contract, volatility, greeks);
      return;
    }
    const { fine, coarse } = this;
    this.value(contract, volatility);
    // Beside the point of exercise, extrapolation can overshoot to a sign that no option has.
    const delta = this.extrapolate(fine.delta, coarse.delta);
    greeks.delta = delta * contract.side > 0 ? delta : fine.delta;
    greeks.gamma = Math.max(0, this.extrapolate(fine.gamma, coarse.gamma));
    const nudge = NUDGE * volatility;
    greeks.vega =
      (this.value(contract, volatility + nudge) - this.value(contract, volatility - nudge)) / (2 * nudge);
    greeks.theta = -this.slope(contract, volatility, "years", NUDGE * contract.years);
    greeks.rho = this.slope(
      contract,
      volatility,
      "rate",
      (RATE_NUDGE * volatility) / Math.sqrt(contract.years),
    );
  }

  private value(contract: Contract, volatility: number): number {
    this.fine.evaluate(contract, volatility);
    this.coarse.evaluate(contract, volatility);
    return this.extrapolate(this.fine.value, this.coarse.value);
  }

  private extrapolate(fine: number, coarse: number): number {
    return fine + this.errorLeft * (fine - coarse);
  }

  private slope(contract: Contract, volatility: number, term: "years" | "rate", nudge: number): number {
    const nudged = Object.assign(this.nudged, contract);
    nudged[term] = contract[term] + nudge;
    const above = this.value(nudged, volatility);
    nudged[term] = contract[term] - nudge;
    return (above - this.value(nudged, volatility)) / (2 * nudge);
  }

  /** The secant method, which halves the bracket whenever it would leave it. `guess` may be NaN. */
  private search(contract: Contract, price: number, guess: number): number {
    let low = 0;
    let high = MOST_DEVIATION / Math.sqrt(contract.years);
    let next = guess;
    if (!(guess < high)) {
      // Only without a European solution can the price be out of reach.
      if (!(price < this.value(contract, high))) return Number.NaN;
      next = high / 2;
    }
    let last = Number.NaN;
    let lastExcess = Number.NaN;
    for (let round = 0; round < MOST_SEARCH_STEPS; round++) {
      const volatility = next;
      const excess = this.value(contract, volatility) - price;
      if (excess > 0) high = volatility;
      else low = volatility;
      if (round === 0) next = volatility * (1 - Math.sign(excess) * NUDGE);
      else next = volatility - (excess * (volatility - last)) / (excess - lastExcess);
      if (Math.abs(next - volatility) <= TOLERANCE * volatility) return next;
      if (!(next > low && next < high)) next = (low + high) / 2;
      last = volatility;
      lastExcess = excess;
    }
    return Number.NaN;
  }
}

/** Exercise never pays early if what it brings earns nothing, and earns no more than what it gives up. */
function isHeldToExpiry({ side, rate, payout }: Contract): boolean {
  return side > 0 ? payout <= Math.min(0, rate) : rate <= Math.min(0, payout);
}

/** The lower arbitrage bound: the best of exercise now, at expiry, and when the two legs earn the same. */
function valueWithoutVolatility(contract: Contract): number {
  const { spot, strike, years, rate, payout } = contract;
  const balance = Math.log((rate * strike) / (payout * spot)) / (rate - payout);
  const between = balance > 0 && balance < years ? exerciseValue(contract, balance) : 0;
  return Math.max(0, exerciseValue(contract, 0), exerciseValue(contract, years), between);
}

function exerciseValue({ side, spot, strike, rate, payout }: Contract, wait: number): number {
  return side * (spot * Math.exp(-payout * wait) - strike * Math.exp(-rate * wait));
}
