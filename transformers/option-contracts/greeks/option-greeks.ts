import * as v from "valibot";
import { type Block, defineFeature, option } from "../../../src/authoring.js";
import { AmericanModel } from "./american.js";
import { Contract, canBePriced, Greeks, type PricingModel } from "./contract.js";
import { BLACK_76, BLACK_SCHOLES } from "./european.js";

const YEAR = 365 * 86_400_000;
const ROLES = ["underlying", "strike", "expiry", "right", "price"] as const;
const CALL = 0;

const RATE_IN_WORDS = "a number from -1 to 1, or the name of a column";
const rateOrColumn = v.union([
  v.pipe(v.number(), v.minValue(-1), v.maxValue(1)),
  v.pipe(v.string(), v.nonEmpty()),
]);

function createModel(model: "blackScholes" | "black76" | "binomial", steps: number): PricingModel {
  if (model === "binomial") return new AmericanModel(steps);
  return model === "black76" ? BLACK_76 : BLACK_SCHOLES;
}

/** A rate for each row: the option's number, or its column at this position among the inputs. */
function ratesOf(block: Block, rate: number | string, position: number): Float64Array {
  return typeof rate === "string" ? block.inputs[position] : block.scratch().fill(rate, 0, block.length);
}

/**
 * Finds the volatility at which a model gives each row's `price`, and the greeks at that volatility.
 *
 * A row holds the price of the `underlying`, the `strike`, the `expiry` (a time), the `right` (`"call"` or
 * `"put"`, in any letter case, or `"C"` and `"P"`) and the option's `price` for one unit of the underlying.
 * The time left runs from `time` to `expiry`, in years of 365 days. A date alone means midnight UTC, so give
 * the hour where the last days matter. Rows may share a time, as those of a chain do.
 *
 * A column of rates is taken as it is, so divide one that holds percentages by 100 first.
 *
 * | `model` | exercise | the underlying |
 * | --- | --- | --- |
 * | `"blackScholes"` | European | pays `dividendYield` |
 * | `"black76"` | European | is a future, whose price rho holds fixed |
 * | `"binomial"` | American | pays `dividendYield` |
 *
 * `"binomial"` gives the limit of a binomial tree with ever more steps. It solves the integral equation of the
 * exercise boundary, so its greeks hold right up to the point of exercise. Where the rate and the dividend yield
 * are both negative there can be two boundaries, which take a few times as long.
 * Where early exercise never pays, as for a call without dividends, it is Black-Scholes.
 *
 * Each greek is a plain derivative of the option's price:
 *
 * | output | unit | as brokers quote it |
 * | --- | --- | --- |
 * | `impliedVolatility` | for a year; 0.2 is 20% | × 100 |
 * | `delta` | price per 1 of the underlying | the same |
 * | `gamma` | delta per 1 of the underlying | the same |
 * | `vega` | price per 1.00 of volatility | ÷ 100, for a point |
 * | `theta` | price per year that passes | ÷ 365, for a day |
 * | `rho` | price per 1.00 of the rate | ÷ 100, for a point |
 *
 * Warm-up: none.
 *
 * Missing values: all outputs are NaN if an input is missing, the option has expired, the underlying or the
 * strike is not above 0, or the price is on or outside the arbitrage bounds, where no one volatility fits. That
 * includes an American option at its exercise value. The binomial model also gives up beyond σ√T = 6.
 *
 * @example
 * const greeks = new OptionGreeks({ time: "date", riskFreeRate: 0.1 });
 * const call = { date: "2025-01-01", expiry: "2025-07-02T12:00", right: "call", underlying: 42, strike: 40 };
 * const row = greeks.update({ ...call, price: 4.76 });
 * row.greeks__impliedVolatility.toFixed(3); // => "0.200"
 * row.greeks__delta.toFixed(3); // => "0.779"
 */
export class OptionGreeks extends defineFeature({
  type: "OptionGreeks",
  summary: "An option's implied volatility, delta, gamma, vega, theta and rho.",
  options: {
    riskFreeRate: option.custom(
      "The interest rate for a year, continuously compounded: 0.05 is 5%.",
      RATE_IN_WORDS,
      rateOrColumn,
    ),
    dividendYield: option.custom("What the underlying pays, in the same unit.", RATE_IN_WORDS, rateOrColumn, {
      default: 0,
    }),
    model: option.choice("The pricing model.", ["blackScholes", "black76", "binomial"], {
      default: "blackScholes",
    }),
    steps: option.count("The precision of the binomial model. Its cost grows more slowly than this number.", {
      min: 10,
      max: 2000,
      default: 200,
    }),
  },
  reads: ROLES,
  roleKinds: { expiry: "time", right: ["call", "put"] },
  alsoReads: ({ riskFreeRate, dividendYield }) =>
    [riskFreeRate, dividendYield].flatMap((name) =>
      typeof name === "string" ? [{ name, kind: "number" }] : [],
    ),
  needsTime: () => true,
  measuresTime: () => true,
  measuresTimeInputs: true,
  admitsTies: true,
  check: ({ model, dividendYield }) =>
    model === "black76" && dividendYield !== 0
      ? 'the model "black76" takes no "dividendYield", since the price of a future already allows for it.'
      : undefined,
  name: () => "greeks",
  outputs: () => ["impliedVolatility", "delta", "gamma", "vega", "theta", "rho"],
  infallible: true,
  prepare: ({ options }) => ({
    model: createModel(options.model, options.steps),
    contract: new Contract(),
    greeks: new Greeks(),
  }),
  run(block, _state, { options, prepared: { model, contract, greeks } }) {
    const [spots, strikes, expiries, rights, prices] = block.inputs;
    const [volatilities, deltas, gammas, vegas, thetas, rhos] = block.outputs;
    const rates = ratesOf(block, options.riskFreeRate, ROLES.length);
    const payouts =
      options.model === "black76" ? rates : ratesOf(block, options.dividendYield, block.inputs.length - 1);
    for (let row = 0; row < block.length; row++) {
      contract.side = rights[row] === CALL ? 1 : -1;
      contract.spot = spots[row];
      contract.strike = strikes[row];
      contract.years = (expiries[row] - block.times[row]) / YEAR;
      contract.rate = rates[row];
      contract.payout = payouts[row];
      if (Number.isNaN(rights[row]) || !canBePriced(contract)) continue;
      const volatility = model.impliedVolatility(contract, prices[row]);
      if (Number.isNaN(volatility)) continue;
      model.writeGreeks(contract, volatility, greeks);
      volatilities[row] = volatility;
      deltas[row] = greeks.delta;
      gammas[row] = greeks.gamma;
      vegas[row] = greeks.vega;
      thetas[row] = greeks.theta;
      rhos[row] = greeks.rho;
    }
  },
}) {}
