// The definitions of the indicators that TA-Lib lacks, and of the outputs and starts that it cannot check.
// Each entry is the options and the outputs on BARS. The averages, statistics and turning points have their own files.
import { randomBars } from "./bars.js";
import {
  change,
  cumulative,
  deviation,
  each,
  ema,
  follow,
  highest,
  lag,
  lowest,
  mean,
  minus,
  orZero,
  over,
  percentChange,
  plus,
  position,
  rolling,
  rsi,
  scaled,
  scan,
  sma,
  sum,
  times,
  total,
  weighted,
  wilder,
} from "./series.js";

const ROWS = 160;
const HOURS_A_BAR = 4;
const BARS_A_DAY = 24 / HOURS_A_BAR;
const assets = [1, 2, 3, 4, 5].map((seed) => randomBars(ROWS, seed));
const { open: O, high: H, low: L, close: C, volume: V } = assets[0];
const columnsOf = (role) => assets.map((_, asset) => `${role}${asset}`);

export const BARS = {
  ...assets[0],
  time: C.map((_, row) => new Date(Date.UTC(2024, 0, 1, HOURS_A_BAR * row))),
  ...Object.fromEntries(
    assets.flatMap((bars, asset) => Object.entries(bars).map(([role, x]) => [role + asset, x])),
  ),
};

const median = scaled(1 / 2, plus(H, L));
const typical = scaled(1 / 3, plus(H, L, C));
const barMean = scaled(1 / 4, plus(O, H, L, C));
const range = minus(H, L);
const trueRange = each((h, l, c) => Math.max(h, c || h) - Math.min(l, c || l), H, L, lag(C));
const moneyFlow = each((h, l, c, v) => (v * (2 * c - h - l)) / (h - l), H, L, C, V);
const middle = (n) => scaled(1 / 2, plus(highest(H, n), lowest(L, n)));
const positive = (x) => x.map((value) => Math.max(value, 0));
const from = (first, x) => x.map((value, row) => (row < first ? NaN : value));
const symmetric = (x) => weighted(x, [1, 2, 2, 1]);
const bands = (middleBand, width) => ({
  upperBand: plus(middleBand, width),
  lowerBand: minus(middleBand, width),
});
const chaikin = minus(ema(cumulative(moneyFlow), 3), ema(cumulative(moneyFlow), 10));
const balanceVolume = cumulative(each((move, v) => v * Math.sign(move || 1), change(C), V));
const swing = each(
  (o, h, l, c, lastOpen, lastClose) => {
    const [k, K] = [Math.abs(h - lastClose), Math.abs(l - lastClose)].sort((a, b) => a - b);
    const N = c - lastClose + (c - o) / 2 + (lastClose - lastOpen) / 4;
    return (50 * N * K) / 8 / (Math.abs(lastClose - lastOpen) / 4 + (K >= h - l ? K - k / 2 : h - l));
  },
  ...[O, H, L, C, lag(O), lag(C)],
);

// The basket.
const closes = { columns: columnsOf("close") };
const volumes = { volumeColumns: columnsOf("volume") };
const extremes = { period: 4, highColumns: columnsOf("high"), lowColumns: columnsOf("low") };
const tally = (excess, weight = () => 1) =>
  plus(
    ...assets.map((bars) =>
      excess(bars).map((value, row) => Math.max(0, Math.sign(value)) * weight(bars, row)),
    ),
  );
const byVolume = (bars, row) => bars.volume[row];
const ratio = (a, b, weight) => each((x, y) => x / (y || 1), tally(a, weight), tally(b, weight));
const [rose, fell] = [(bars) => change(bars.close), (bars) => scaled(-1, change(bars.close))];
const newHigh = ({ high }) => minus(high, lag(highest(high, 4)));
const newLow = ({ low }) => minus(lag(lowest(low, 4)), low);
const breadth = minus(tally(rose), tally(fell));
const mcClellan = minus(ema(breadth, 19), ema(breadth, 39));

function directional(n) {
  const [up, down] = [change(H), scaled(-1, change(L))];
  const index = (own, other) =>
    scaled(
      100,
      over(
        wilder(
          each((a, b) => Math.max(a, 0) * (a > b), own, other),
          n,
        ),
        wilder(from(1, trueRange), n),
      ),
    );
  const [rising, falling] = [index(up, down), index(down, up)];
  const main = wilder(
    each((p, m) => (100 * Math.abs(p - m)) / (p + m), rising, falling),
    n,
  );
  return { main, positiveDirectionalIndex: rising, negativeDirectionalIndex: falling };
}

function connors() {
  const moves = orZero(change(C)).map(Math.sign);
  const streak = scan(C, 0, (y, row) => (moves[row] * y > 0 ? y : 0) + moves[row]);
  const below = (values) => (100 * values.filter((value) => value < values.at(-1)).length) / 20;
  return {
    main: scaled(1 / 3, plus(rsi(C, 3), rsi(streak, 2), rolling(orZero(percentChange(C, 1)), 21, below))),
  };
}

function fisher() {
  const place = position(median, 10);
  const z = scan(C, 0, (y, row) => (row < 9 ? 0 : 0.66 * (place[row] - 0.5) + 0.67 * y));
  return { main: scan(C, 0, (y, row) => Math.atanh(Math.max(-0.999, Math.min(0.999, z[row]))) + y / 2) };
}

function fractal() {
  const span = (n) => minus(highest(H, n), lowest(L, n));
  const dimension = each((a, b, all) => Math.log2((2 * (a + b)) / all), span(8), lag(span(8), 8), span(16));
  const gain = (row) => Math.max(0.01, Math.min(1, (2 / 199) ** (dimension[row] - 1)));
  return { main: follow(median, from(15, median), gain) };
}

function hilbert() {
  const d = orZero(change(C, 7));
  const [inPhase, quadrature] = [C.map(() => 0), C.map(() => 0)];
  for (let row = 7; row < ROWS; row++) {
    if (row >= 9) inPhase[row] = 1.25 * (d[row - 3] - 0.635 * d[row - 1]) + 0.635 * inPhase[row - 3];
    quadrature[row] = d[row - 1] - 0.338 * d[row] + 0.338 * quadrature[row - 2];
  }
  return { main: C, inPhase, quadrature };
}

function klinger() {
  const trend = change(typical).map((move) => (move > 0 ? 1 : -1));
  const ranges = scan(
    C,
    0,
    (y, row) => (row > 2 && trend[row] === trend[row - 1] ? y : range[row - 1]) + range[row],
  );
  const force = from(
    2,
    each((v, t, r, s) => 200 * v * t * Math.abs(r / s - 1), V, trend, range, ranges),
  );
  const main = minus(ema(force, 4), ema(force, 9));
  return { main, signal: ema(from(2, orZero(main)), 5) };
}

function profile(weights) {
  const at = (row) => {
    const held = new Map();
    for (let bar = row - 19; bar <= row; bar++)
      held.set(Math.ceil(C[bar]), (held.get(Math.ceil(C[bar])) ?? 0) + weights[bar]);
    const levels = [...held.keys()].sort((a, b) => a - b);
    const sizes = levels.map((level) => held.get(level));
    const offCentre = (level) => Math.abs(level - Math.floor((levels.length - 1) / 2));
    const [control] = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a] || offCentre(a) - offCentre(b));
    let [bottom, top] = [control, control];
    while (total(sizes.slice(bottom, top + 1)) <= 0.7 * total(sizes)) {
      if ((sizes[top + 1] ?? -1) >= (sizes[bottom - 1] ?? -1)) top++;
      else bottom--;
    }
    const edges = {
      profileLow: levels[0],
      profileHigh: levels.at(-1),
      valueAreaLow: levels[bottom],
      valueAreaHigh: levels[top],
    };
    return {
      main: levels[control],
      pocVolume: sizes[control],
      valueAreaVolume: 0.7 * total(sizes),
      ...edges,
    };
  };
  return Object.fromEntries(
    Object.keys(at(19)).map((name) => [name, C.map((_, row) => (row < 19 ? NaN : at(row)[name]))]),
  );
}

function schaff() {
  const padded = (x) => [...Array(9).fill(x[0]), ...x];
  const stage = (x) => orZero(ema(scaled(100, position(padded(x), 10).slice(9)), 3));
  return { main: stage(stage(minus(orZero(ema(C, 5)), orZero(ema(C, 12))))) };
}

function superTrend() {
  const { upperBand, lowerBand } = bands(median, wilder(trueRange, 10));
  const trail = (side, basic) =>
    scan(C, 0, (y, row) =>
      row >= 9 && (side * basic[row] < side * y || side * C[row - 1] > side * y) ? basic[row] : y,
    );
  const [upper, lower] = [trail(1, upperBand), trail(-1, lowerBand)];
  const isRising = scan(C, false, (y, row) => row >= 9 && (y ? C[row] >= lower[row] : C[row] > upper[row]));
  const main = isRising.map((rises, row) => (rises ? lower : upper)[row]);
  return {
    main,
    basicUpperBand: upperBand,
    currentTrailingUpperBand: upper,
    currentTrailingLowerBand: lower,
  };
}

/** LEAN's coefficients. The published ones are checked by their gains. */
function swissArmyKnife() {
  const w = Math.PI / 10;
  const [B, G] = [2.415 * (1 - Math.cos(w)), 1 / Math.cos(0.2 * w)];
  const [a, g] = [Math.sqrt(B * B + 2 * B) - B, G - Math.sqrt(G * G - 1)];
  const h = (Math.cos(w) + Math.sin(w) - 1) / Math.cos(w);
  const x = (row) => C[Math.max(0, row)];
  const filter = (c, b1, b2, a1 = 2 * (1 - a), a2 = -((1 - a) ** 2)) =>
    scan(C, [0, 0], ([y1, y2], row) => [
      c * (x(row) + b1 * x(row - 1) + b2 * x(row - 2)) + a1 * y1 + a2 * y2,
      y1,
    ]).map(([y]) => y);
  return {
    main: filter(a * a, 0, 0),
    butter: filter((a * a) / 4, 2, 1),
    highPass: filter((1 + h) / 2, -1, 0, 1 - h, 0),
    twoPoleHighPass: filter((1 + a) ** 2 / 4, -2, 1),
    bandPass: filter((1 - g) / 2, 0, -1, -(1 - g) * Math.cos(w), g),
  };
}

const sinceMidnight = (x) => x.map((_, row) => total(x.slice(row - (row % BARS_A_DAY), row + 1)));
const withSignal = (main, signal, name = "signal") => ({ main, [name]: signal(main) });
const macd = (fast, slow, signal) => {
  const main = minus(fast, slow);
  return { main, fast, slow, signal: signal(main), histogram: minus(main, signal(main)) };
};
const PROFILE = { period: 20, priceRangeRoundOff: 1 };

const awesome = { fastAo: sma(median, 5), slowAo: sma(median, 34) };
const [higher, lower] = [change(H), scaled(-1, change(L))].map((moves) => sma(orZero(positive(moves)), 14));
const doubleSmoothed = (x) => ema(ema(x, 25), 13);
const heikinOpen = scan(C, 0, (y, row) => (row === 0 ? O[0] + C[0] : y + barMean[row - 1]) / 2);
const plusVortex = over(sum(minus(H, lag(L)).map(Math.abs), 14), sum(trueRange, 14));
const minusVortex = over(sum(minus(L, lag(H)).map(Math.abs), 14), sum(trueRange, 14));
const smoothRsi = ema(ema(rsi(C, 14), 5), 3);
const stochasticRsi = sma(scaled(100, position(rsi(C, 14), 14)), 3);
const waveDistance = minus(typical, ema(typical, 10));
const bollinger = bands(sma(C, 20), scaled(2, deviation(C, 20)));
const keltner = bands(ema(typical, 20), scaled(2, sma(trueRange, 20)));
const vidyaGain = rsi(C, 9).map((value) => (0.2 * Math.abs(2 * value - 100)) / 100);
const satchell = each(
  (o, h, l, c) => Math.log(h / c) * Math.log(h / o) + Math.log(l / c) * Math.log(l / o),
  O,
  H,
  L,
  C,
);
const rates = [
  [10, 10],
  [15, 10],
  [20, 10],
  [30, 15],
].map(([n, m], at) => scaled(at + 1, sma(percentChange(C, n), m)));

export const FORMULAS = {
  AbsolutePriceOscillator: [{}, macd(sma(C, 12), sma(C, 26), (x) => sma(x, 26))],
  AccumulationDistributionOscillator: [{}, { main: chaikin }],
  AdvanceDeclineDifference: [closes, { main: breadth }],
  AdvanceDeclineRatio: [closes, { main: ratio(rose, fell) }],
  AdvanceDeclineVolumeRatio: [{ ...closes, ...volumes }, { main: ratio(rose, fell, byVolume) }],
  ArmsIndex: [
    { ...closes, ...volumes },
    { main: orZero(over(ratio(rose, fell), ratio(rose, fell, byVolume))) },
  ],
  AugenPriceSpike: [
    {},
    { main: over(percentChange(C, 1), scaled(100, lag(deviation(change(C.map(Math.log)), 3)))) },
  ],
  AverageDirectionalIndex: [{}, directional(14)],
  AverageRange: [{}, { main: sma(range, 14) }],
  AverageTrueRange: [{}, { main: wilder(trueRange, 14), trueRange }],
  AwesomeOscillator: [{}, { main: minus(awesome.fastAo, awesome.slowAo), ...awesome }],
  BollingerBands: [
    {},
    {
      main: C,
      bandWidth: scaled(400, over(deviation(C, 20), sma(C, 20))),
      percentB: over(minus(C, bollinger.lowerBand), minus(bollinger.upperBand, bollinger.lowerBand)),
    },
  ],
  ChaikinMoneyFlow: [{}, { main: over(sum(moneyFlow, 20), sum(V, 20)) }],
  ChaikinOscillator: [{}, { main: chaikin }],
  ChandeKrollStop: [
    { atrMult: 2 },
    {
      main: C,
      shortStop: highest(minus(highest(H, 10), scaled(2, wilder(trueRange, 10))), 9),
      longStop: lowest(plus(lowest(L, 10), scaled(2, wilder(trueRange, 10))), 9),
    },
  ],
  ChoppinessIndex: [
    {},
    {
      main: each(
        (path, h, l) => (100 * Math.log(path / (h - l))) / Math.log(14),
        sum(trueRange, 14),
        highest(H, 14),
        lowest(L, 14),
      ),
    },
  ],
  ConnorsRelativeStrengthIndex: [{ lookBackPeriod: 20 }, connors()],
  CoppockCurve: [
    { lwmaPeriod: 4 },
    { main: weighted(plus(percentChange(C, 11), percentChange(C, 14)), [1, 2, 3, 4]) },
  ],
  Delay: [{ period: 3 }, { main: lag(C, 3) }],
  DeMarkerIndicator: [{}, { main: over(higher, plus(higher, lower)) }],
  DerivativeOscillator: [{}, { main: minus(smoothRsi, sma(smoothRsi, 9)) }],
  DetrendedPriceOscillator: [{}, { main: minus(lag(C, 11), sma(C, 20)) }],
  DonchianChannel: [{}, { main: middle(20), upperBand: highest(H, 20), lowerBand: lowest(L, 20) }],
  EaseOfMovementValue: [
    { period: 3 },
    { main: sma(orZero(scaled(1e4, over(times(change(median), range), V))), 3) },
  ],
  FisherTransform: [{}, fisher()],
  ForceIndex: [{}, { main: ema(times(change(C), V), 13) }],
  FractalAdaptiveMovingAverage: [{}, fractal()],
  HeikinAshi: [
    {},
    {
      main: barMean,
      open: heikinOpen,
      high: each(Math.max, H, heikinOpen),
      low: each(Math.min, L, heikinOpen),
    },
  ],
  HilbertTransform: [{}, hilbert()],
  IchimokuKinkoHyo: [
    { senkouBDelayPeriod: 20 },
    {
      main: C,
      tenkan: middle(9),
      kijun: middle(26),
      senkouA: lag(scaled(1 / 2, plus(middle(9), middle(26))), 26),
      senkouB: lag(middle(52), 20),
      chikou: lag(C, 26),
    },
  ],
  Identity: [{}, { main: C }],
  InternalBarStrength: [{}, { main: over(minus(C, L), range) }],
  IntradayVwap: [{}, { main: over(sinceMidnight(times(typical, V)), sinceMidnight(V)) }],
  KaufmanEfficiencyRatio: [{}, { main: over(change(C, 10).map(Math.abs), sum(change(C).map(Math.abs), 10)) }],
  KeltnerChannels: [{ movingAverageType: "exponential" }, { main: ema(typical, 20), ...keltner }],
  KlingerVolumeOscillator: [{ fastPeriod: 4, slowPeriod: 9, signalPeriod: 5 }, klinger()],
  KnowSureThing: [{}, withSignal(plus(...rates), (x) => sma(x, 9), "signalLine")],
  LogReturn: [{ period: 3 }, { main: change(C.map(Math.log), 3) }],
  MassIndex: [{}, { main: sum(over(ema(range, 9), ema(ema(range, 9), 9)), 25) }],
  McClellanOscillator: [closes, { main: mcClellan }],
  McClellanSummationIndex: [closes, { main: cumulative(mcClellan) }],
  MomentumPercent: [{}, { main: percentChange(C, 10) }],
  Momersion: [
    { fullPeriod: 12 },
    {
      main: rolling(
        times(change(C), lag(change(C))),
        12,
        (pairs) => 100 * mean(pairs.map((pair) => pair > 0)),
      ),
    },
  ],
  MovingAverageConvergenceDivergence: [{}, macd(ema(C, 12), ema(C, 26), (x) => ema(x, 9))],
  NewHighsNewLows: [extremes, { main: minus(tally(newHigh), tally(newLow)), ratio: ratio(newHigh, newLow) }],
  NewHighsNewLowsVolume: [{ ...extremes, ...volumes }, { main: ratio(newHigh, newLow, byVolume) }],
  PremierStochasticOscillator: [
    {},
    {
      main: ema(
        ema(
          position(C, 8, H, L).map((k) => 10 * k - 5),
          5,
        ),
        5,
      ).map((z) => Math.tanh(z / 2)),
    },
  ],
  RegressionChannel: [
    { period: 2, k: 3 },
    {
      main: C,
      upperChannel: plus(C, scaled(3, deviation(C, 2))),
      lowerChannel: minus(C, scaled(3, deviation(C, 2))),
    },
  ],
  RelativeDailyVolume: [
    {},
    {
      main: over(
        scaled(2, sinceMidnight(V)),
        plus(...[1, 2].map((days) => lag(sinceMidnight(V), days * BARS_A_DAY))),
      ),
    },
  ],
  RelativeMovingAverage: [{ period: 5 }, { main: plus(minus(sma(C, 15), sma(C, 10)), sma(C, 5)) }],
  RelativeVigorIndex: [
    {},
    withSignal(over(sma(symmetric(minus(C, O)), 10), sma(symmetric(range), 10)), symmetric),
  ],
  RogersSatchellVolatility: [{}, { main: sma(satchell, 20).map(Math.sqrt) }],
  SchaffTrendCycle: [{ fastPeriod: 5, slowPeriod: 12 }, schaff()],
  SmoothedOnBalanceVolume: [{}, { main: sma(balanceVolume, 20), onBalanceVolume: balanceVolume }],
  SqueezeMomentum: [
    { keltnerMultiplier: 2 },
    {
      main: each(
        (above, below) => (above > 0 && below > 0 ? 1 : -1),
        minus(keltner.upperBand, bollinger.upperBand),
        minus(bollinger.lowerBand, keltner.lowerBand),
      ),
    },
  ],
  StochasticRelativeStrengthIndex: [{}, { main: C, k: stochasticRsi, d: sma(stochasticRsi, 3) }],
  SuperTrend: [{ multiplier: 1 }, superTrend()],
  SwissArmyKnife: [{}, swissArmyKnife()],
  TimeProfile: [PROFILE, profile(V.map(() => 1))],
  TrueStrengthIndex: [
    {},
    withSignal(scaled(100, over(doubleSmoothed(change(C)), doubleSmoothed(change(C).map(Math.abs)))), (x) =>
      ema(x, 7),
    ),
  ],
  VariableIndexDynamicAverage: [{}, { main: follow(C, from(8, C), (row) => vidyaGain[row]) }],
  VolumeProfile: [PROFILE, profile(V)],
  VolumeWeightedAveragePriceIndicator: [{}, { main: over(sum(times(barMean, V), 14), sum(V, 14)) }],
  VolumeWeightedMovingAverage: [{}, { main: over(sum(times(C, V), 20), sum(V, 20)) }],
  Vortex: [{}, { main: scaled(1 / 2, plus(plusVortex, minusVortex)), plusVortex, minusVortex }],
  WaveTrendOscillator: [
    {},
    withSignal(ema(over(waveDistance, scaled(0.015, ema(waveDistance.map(Math.abs), 10))), 21), (x) =>
      sma(x, 4),
    ),
  ],
  WilderAccumulativeSwingIndex: [{ limitMove: 8 }, { main: cumulative(swing) }],
  WilderSwingIndex: [{ limitMove: 8 }, { main: swing }],
  WindowIdentity: [{}, { main: C }],
};
