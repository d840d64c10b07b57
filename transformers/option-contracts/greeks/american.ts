// American exercise.
import { BoundarySolver } from "./boundary-solver.js";
import { type QuadratureRule, quadratureRule } from "./chebyshev.js";
import { type Contract, exceedsBound, Greeks, type PricingModel, type UnitPut } from "./contract.js";
import { BLACK_SCHOLES } from "./european.js";
import { type ExerciseRegion, findRegion, settlingOf } from "./exercise-region.js";
import { Valuation } from "./put-value.js";

/** The largest σ√T that is searched. */
const MOST_DEVIATION = 6;
const MOST_SEARCH_STEPS = 80;
const FIRST_SEARCH_STEP = 0.01;
const TOLERANCE = 1e-9;
/** The fraction by which a term is moved for its greek: too little to carry the boundary across the spot. */
const NUDGE = 1e-6;
/** Keeps the nudge of a tiny rate above the rounding of the value. */
const LEAST_RATE_SCALE = 0.01;
/** Of the strike. Early exercise that can earn no more than this is lost in the rounding of the value. */
const LEAST_PREMIUM = 1e-12;
/** Beyond either of these, a put gets twice the points. */
const LONG_DEVIATION = 1.5;
const LONG_SETTLING = 2;

interface Resolution {
  readonly solver: BoundarySolver;
  readonly rule: QuadratureRule;
}

export class AmericanModel implements PricingModel {
  private readonly points: number;
  private readonly resolutions = new Map<number, Resolution>();

  constructor(steps: number) {
    this.points = 6 + Math.round(Math.cbrt(steps));
  }

  impliedVolatility(contract: Contract, price: number): number {
    const european = BLACK_SCHOLES.impliedVolatility(contract, price);
    if (isHeldToExpiry(contract)) return european;
    if (!exceedsBound(contract, price, valueWithoutVolatility(contract))) return Number.NaN;
    const latest = new Map<BoundarySolver, ExerciseRegion>();
    const priceAt = (volatility: number): number => {
      const put = unitPut(contract, volatility);
      const { solver, rule } = this.resolutionFor(put);
      const region = findRegion(solver, put, latest.get(solver));
      if (!region) return Number.NaN;
      latest.set(solver, region);
      return sizeOf(contract) * new Valuation(rule, put, region).evaluate(put, region).value;
    };
    return search(priceAt, contract, price, european);
  }

  writeGreeks(contract: Contract, volatility: number, greeks: Greeks): void {
    if (isHeldToExpiry(contract)) {
      BLACK_SCHOLES.writeGreeks(contract, volatility, greeks);
      return;
    }
    const { side, years, rate, payout } = contract;
    const put = unitPut(contract, volatility);
    const size = sizeOf(contract);
    const { solver, rule } = this.resolutionFor(put);
    const region = findRegion(solver, put);
    if (!region) {
      Object.assign(greeks, new Greeks());
      return;
    }
    const valuation = new Valuation(rule, put, region);
    const { value, delta, gamma } = valuation.evaluate(put, region);
    greeks.delta = side > 0 ? value - put.spot * delta : delta;
    greeks.gamma = (Math.max(0, gamma) * (side > 0 ? put.spot ** 2 : 1)) / size;

    const gain = (nudged: UnitPut): number => {
      const moved = findRegion(solver, nudged, region);
      return moved ? size * (valuation.evaluate(nudged, moved).value - value) : Number.NaN;
    };
    greeks.vega = Math.max(0, gain(unitPut(contract, volatility * (1 + NUDGE)))) / (volatility * NUDGE);
    const sooner = unitPut({ ...contract, years: years * (1 - NUDGE) }, volatility);
    greeks.theta = Math.min(0, gain(sooner)) / (years * NUDGE);
    // The rate moves towards exercise, since the other way there may be no boundary left.
    const rateNudge = -side * NUDGE * Math.max(Math.abs(rate), Math.abs(payout), LEAST_RATE_SCALE);
    greeks.rho = gain(unitPut({ ...contract, rate: rate + rateNudge }, volatility)) / rateNudge;
  }

  /** Over a long life, a boundary bends sharply and then hardly moves, so theta is a small difference. */
  private resolutionFor(put: UnitPut): Resolution {
    const isLong = put.deviation > LONG_DEVIATION || settlingOf(put) > LONG_SETTLING;
    const points = isLong ? 2 * this.points : this.points;
    const resolution = this.resolutions.get(points) ?? {
      solver: new BoundarySolver(points),
      rule: quadratureRule(points),
    };
    this.resolutions.set(points, resolution);
    return resolution;
  }
}

/** A call is a put on the strike, paid for with the underlying, so the two swap their prices and their rates. */
function unitPut({ side, spot, strike, years, rate, payout }: Contract, volatility: number): UnitPut {
  const deviation = volatility * Math.sqrt(years);
  return side > 0
    ? { spot: strike / spot, rate: payout * years, payout: rate * years, deviation }
    : { spot: spot / strike, rate: rate * years, payout: payout * years, deviation };
}

/** The contract is worth this many of its `unitPut`. */
function sizeOf({ side, spot, strike }: Contract): number {
  return side > 0 ? spot : strike;
}

/**
 * The secant method, which halves the bracket whenever it would leave it. It follows the root of the time value,
 * which is straight beside the boundary. `guess` may be NaN.
 */
function search(
  priceAt: (volatility: number) => number,
  contract: Contract,
  price: number,
  guess: number,
): number {
  const exercised = Math.max(0, exerciseValue(contract, 0));
  const rootOfTimeValue = (value: number): number => Math.sqrt(Math.max(0, value - exercised));
  const excessAt = (volatility: number): number =>
    rootOfTimeValue(priceAt(volatility)) - rootOfTimeValue(price);
  let low = 0;
  let high = MOST_DEVIATION / Math.sqrt(contract.years);
  let next = guess;
  if (!(guess < high)) {
    // Only without a European solution can the price be out of reach.
    if (!(excessAt(high) > 0)) return Number.NaN;
    next = high / 2;
  }
  let last = Number.NaN;
  let lastExcess = Number.NaN;
  for (let round = 0; round < MOST_SEARCH_STEPS; round++) {
    const volatility = next;
    const excess = excessAt(volatility);
    if (Number.isNaN(excess)) break;
    if (excess > 0) high = volatility;
    else low = volatility;
    if (round === 0) next = volatility * (1 - Math.sign(excess) * FIRST_SEARCH_STEP);
    else next = volatility - (excess * (volatility - last)) / (excess - lastExcess);
    if (Math.abs(next - volatility) <= TOLERANCE * volatility) return next;
    if (high - low <= TOLERANCE * volatility) return high;
    if (!(next > low && next < high)) next = Math.min(2 * volatility, (low + high) / 2);
    last = volatility;
    lastExcess = excess;
  }
  return Number.NaN;
}

/** Exercise never pays early if what it brings earns nothing, and earns no more than what it gives up. */
function isHeldToExpiry({ side, years, rate, payout }: Contract): boolean {
  return Math.max(side > 0 ? payout : rate, side * (payout - rate)) * years <= LEAST_PREMIUM;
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
