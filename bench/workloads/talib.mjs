// Nine indicators beside TA-Lib's C, both writing into arrays that exist.
import { createBars, INDICATORS, PERIOD } from "../indicators.mjs";
import { figure, geometricMean, nanosecondsPerRow } from "../measure.mjs";
import { timeTalibDirectly } from "../peers/talib-direct.mjs";
import { report } from "./result.mjs";

const NINE = ["sma", "ema", "rsi", "atr", "macd", "bollinger", "max", "stochastic", "adx"];

const bars = createBars();
const direct = timeTalibDirectly(bars, PERIOD);
if (direct.sma) {
  const ours = nanosecondsPerRow(
    NINE.map((name) => {
      const indicator = INDICATORS[name]();
      const into = indicator.fit(bars);
      return () => indicator.transform(bars, { into });
    }),
  );
  const theirs = NINE.map((name) => direct[name].reused);
  const each = NINE.map((name, at) => `${name} ${figure(ours[at])} and ${figure(theirs[at])}`);
  console.log(`nopeek and TA-Lib's C, in ns a row: ${each.join("; ")}.`);
  report("nine indicators, geometric mean", "TA-Lib's C", "ns", [ours, theirs].map(geometricMean), {
    most: 1.5,
  });
}
