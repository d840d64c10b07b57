// American exercise.
import { BoundarySolver } from "./boundary-solver.js";
import {
  type AmericanPutSolver,
  type Contract,
  exceedsBound,
  type Greeks,
  type PricingModel,
  type UnitPut,
} from "./contract.js";
import { BLACK_SCHOLES, blackValue } from "./european.js";
import { GridSolver } from "./grid-solver.js";

/** The largest σ√T that is searched. */
const MOST_DEVIATION = 6;
const MOST_SEARCH_STEPS = 80;
const FIRST_SEARCH_STEP = 0.01;
const TOLERANCE = 1e-9;
/** The fraction by which a term is moved for its greek: too little to carry the boundary across the spot. */
const NUDGE = 1e-6;
/** Keeps the nudge of a tiny rate above the rounding of the value. */
const LEAST_RATE_SCALE = 0.01;
/** Where early exercise makes up more of the time value than this, the boundary must be found precisely. */
const SMALL_PREMIUM = 0.05;

type Solvers = Readonly<Record<"coarse" | "fine", AmericanPutSolver>>;

export class AmericanModel implements PricingModel {
  private readonly byBoundary: Solvers;
  private readonly byGrid: Solvers;

  constructor(steps: number) {
    const resolution = 4 + Math.round(Math.cbrt(steps) / 2);
    this.byBoundary = {
      coarse: new BoundarySolver(resolution),
      fine: new BoundarySolver(2 * resolution + 2),
    };
    this.byGrid = { coarse: new GridSolver(12 * resolution), fine: new GridSolver(80 * resolution) };
  }

  impliedVolatility(contract: Contract, price: number): number {
    const european = BLACK_SCHOLES.impliedVolatility(contract, price);
    if (isHeldToExpiry(contract)) return european;
    if (!exceedsBound(contract, price, valueWithoutVolatility(contract))) return Number.NaN;
    const solvers = this.solversFor(contract);
    const rough = search(solvers.coarse, contract, price, european);
    if (Number.isNaN(rough) || choose(solvers, unitPut(contract, rough)) === solvers.coarse) return rough;
    return search(solvers.fine, contract, price, rough);
  }

  writeGreeks(contract: Contract, volatility: number, greeks: Greeks): void {
    if (isHeldToExpiry(contract)) {
      BLACK_SCHOLES.writeGreeks(contract, volatility, greeks);
      return;
    }
    const { side, years, rate, payout } = contract;
    const put = unitPut(contract, volatility);
    const size = sizeOf(contract);
    const solver = choose(this.solversFor(contract), put);
    const { value, delta, gamma } = solver.solve(put, put);
    greeks.delta = side > 0 ? value - put.spot * delta : delta;
    greeks.gamma = (Math.max(0, gamma) * (side > 0 ? put.spot ** 2 : 1)) / size;

    const gain = (nudged: UnitPut): number => size * (solver.solve(nudged, put).value - value);
    greeks.vega = gain(unitPut(contract, volatility * (1 + NUDGE))) / (volatility * NUDGE);
    greeks.theta = gain(unitPut({ ...contract, years: years * (1 - NUDGE) }, volatility)) / (years * NUDGE);
    // The rate moves towards exercise, since the other way there may be no boundary left.
    const rateNudge = -side * NUDGE * Math.max(Math.abs(rate), Math.abs(payout), LEAST_RATE_SCALE);
    greeks.rho = gain(unitPut({ ...contract, rate: rate + rateNudge }, volatility)) / rateNudge;
  }

  private solversFor({ side, rate, payout }: Contract): Solvers {
    return (side > 0 ? payout : rate) < 0 ? this.byGrid : this.byBoundary;
  }
}

function choose({ coarse, fine }: Solvers, put: UnitPut): AmericanPutSolver {
  const { spot, rate, payout, deviation } = put;
  // A coarse grid is only good for a first guess.
  if (rate < 0) return fine;
  const { value } = coarse.solve(put, put);
  const premium = value - blackValue(-1, spot * Math.exp(-payout), Math.exp(-rate), deviation);
  return premium < SMALL_PREMIUM * (value - Math.max(0, 1 - spot)) ? coarse : fine;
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
function search(solver: AmericanPutSolver, contract: Contract, price: number, guess: number): number {
  const exercised = Math.max(0, exerciseValue(contract, 0));
  const rootOfTimeValue = (value: number): number => Math.sqrt(Math.max(0, value - exercised));
  const excessAt = (volatility: number): number => {
    const put = unitPut(contract, volatility);
    return rootOfTimeValue(sizeOf(contract) * solver.solve(put, put).value) - rootOfTimeValue(price);
  };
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
