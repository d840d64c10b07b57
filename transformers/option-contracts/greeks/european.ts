// European exercise, in closed form.
import { normalCdf, normalDensity } from "../../../src/math/distributions.js";
import { type Contract, exceedsBound, type Greeks, type PricingModel } from "./contract.js";

const MOST_NEWTON_STEPS = 100;
/** Newton's method doubles its digits, so a step this small leaves no error that a double can hold. */
const LAST_STEP = 1e-8;

/** Black's formula, from the non-missing values of the asset and the strike, and the deviation σ√T. */
export function blackValue(side: number, asset: number, cash: number, deviation: number): number {
  const d1 = Math.log(asset / cash) / deviation + deviation / 2;
  return side * (asset * normalCdf(side * d1) - cash * normalCdf(side * (d1 - deviation)));
}

/** By put-call parity, the time value of any option is the price of a call that is out of the money. */
function impliedVolatility(contract: Contract, price: number): number {
  const { side, spot, strike, years, rate, payout } = contract;
  const asset = spot * Math.exp(-payout * years);
  const cash = strike * Math.exp(-rate * years);
  const bound = Math.max(0, side * (asset - cash));
  const timeValue = price - bound;
  const lesser = Math.min(asset, cash);
  if (!(exceedsBound(contract, price, bound) && timeValue < lesser && price < (side > 0 ? asset : cash)))
    return Number.NaN;
  return impliedDeviation(timeValue / lesser, Math.max(asset, cash) / lesser) / Math.sqrt(years);
}

/**
 * The σ√T at which a call on an asset worth 1, with `cash` ≥ 1 to pay, is worth `value`. The logarithm of the
 * value is concave in it, so Newton's method climbs from a lower bound to the root and never overshoots.
 */
function impliedDeviation(value: number, cash: number): number {
  const distance = Math.log(cash);
  const scaled = value / Math.sqrt(cash);
  let deviation = Math.max(distance / Math.sqrt(-2 * Math.log(scaled)), scaled / normalDensity(0));
  for (let round = 0; round < MOST_NEWTON_STEPS; round++) {
    const reached = blackValue(1, 1, cash, deviation);
    const slope = normalDensity(deviation / 2 - distance / deviation);
    const step = (Math.log(value / reached) * reached) / slope;
    deviation += step;
    if (!(step > LAST_STEP * deviation)) break;
  }
  return deviation;
}

function writeGreeks(contract: Contract, volatility: number, greeks: Greeks): void {
  const { side, spot, strike, years, rate, payout } = contract;
  const asset = spot * Math.exp(-payout * years);
  const cash = strike * Math.exp(-rate * years);
  const deviation = volatility * Math.sqrt(years);
  const d1 = Math.log(asset / cash) / deviation + deviation / 2;
  const assetLeg = side * asset * normalCdf(side * d1);
  const cashLeg = side * cash * normalCdf(side * (d1 - deviation));
  const slope = asset * normalDensity(d1);
  greeks.delta = assetLeg / spot;
  greeks.gamma = slope / spot / (spot * deviation);
  greeks.vega = slope * Math.sqrt(years);
  greeks.theta = payout * assetLeg - rate * cashLeg - (slope * deviation) / (2 * years);
  greeks.rho = years * cashLeg;
}

export const BLACK_SCHOLES: PricingModel = { impliedVolatility, writeGreeks };

export const BLACK_76: PricingModel = {
  impliedVolatility,
  writeGreeks(contract, volatility, greeks) {
    writeGreeks(contract, volatility, greeks);
    // The future's price stays as it is when the rate moves, so the payout moves with the rate.
    greeks.rho -= contract.years * contract.spot * greeks.delta;
  },
};
