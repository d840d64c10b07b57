/** An option and its market. Rates are continuously compounded and for a year. */
export class Contract {
  /** 1 for a call, -1 for a put. */
  side = 1;
  spot = Number.NaN;
  strike = Number.NaN;
  years = Number.NaN;
  rate = Number.NaN;
  /** What holding the underlying pays. A future costs nothing to hold, so for it this is the rate. */
  payout = Number.NaN;
}

export class Greeks {
  delta = Number.NaN;
  gamma = Number.NaN;
  vega = Number.NaN;
  theta = Number.NaN;
  rho = Number.NaN;
}

export interface PricingModel {
  /** The volatility at which the contract is worth `price`, or NaN if there is none. */
  impliedVolatility(contract: Contract, price: number): number;
  writeGreeks(contract: Contract, volatility: number, greeks: Greeks): void;
}

export function canBePriced({ spot, strike, years, rate, payout }: Contract): boolean {
  return spot > 0 && strike > 0 && years > 0 && !Number.isNaN(rate + payout);
}

/** Whether a price is above a lower bound by more than the rounding of a difference such as `100 - 70.56`. */
export function exceedsBound({ spot, strike }: Contract, price: number, bound: number): boolean {
  return price - bound > (bound > 0 ? 4 * Number.EPSILON * Math.max(spot, strike) : 0);
}

/** A put with a strike of 1 and a life of 1: the rates are times the years, and the deviation is σ√T. */
export interface UnitPut {
  readonly spot: number;
  readonly rate: number;
  readonly payout: number;
  readonly deviation: number;
}
