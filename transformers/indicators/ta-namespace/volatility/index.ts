export { AccelerationBands } from "./acceleration-bands.js";
export { AugenPriceSpike } from "./augen-price-spike.js";
export { BollingerBands } from "./bollinger-bands.js";
export { ChandeKrollStop } from "./chande-kroll-stop.js";
export { DonchianChannel } from "./donchian-channel.js";
export { KeltnerChannels, SqueezeMomentum } from "./keltner-channels.js";
export { MassIndex } from "./mass-index.js";
export { AverageRange, AverageTrueRange, NormalizedAverageTrueRange, TrueRange } from "./ranges.js";
export { RogersSatchellVolatility } from "./rogers-satchell-volatility.js";
