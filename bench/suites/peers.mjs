// One batch of a million rows beside other libraries, and the geometric means of the ratios.
import { geometricMean, printTable, verdict } from "../measure.mjs";
import { compareIndicators } from "../peers/indicators.mjs";
import { compareWindows } from "../peers/windows.mjs";

const MOST_TIMES_C = 1.5;
const LEAST_LEAD = 3;

const { max, std, median } = compareWindows();
const { sma, ema, rsi, atr, macd, bollinger, stochastic, adx } = compareIndicators();
const nine = [sma, ema, rsi, atr, macd, bollinger, max, stochastic, adx];

const timesC = geometricMean(nine.map(({ own, fresh }) => own / fresh));
const lead = geometricMean([...nine, std, median].map((result) => result.lead));
printTable(
  "Geometric means over SMA, EMA, RSI, ATR, MACD, Bollinger, max, stochastic and ADX",
  ["ratio", "measured", "target"],
  [
    [
      "our time over TA-Lib's C, which writes to new arrays as we do",
      `${timesC.toFixed(2)}×`,
      `at most ${MOST_TIMES_C}×: ${verdict(timesC <= MOST_TIMES_C)}`,
    ],
    [
      "with std and median, our lead on the fastest Node peer",
      `${lead.toFixed(2)}×`,
      `at least ${LEAST_LEAD}×: ${verdict(lead >= LEAST_LEAD)}`,
    ],
  ],
);
