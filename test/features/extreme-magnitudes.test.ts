import { RollingFourier } from "nopeek";
import { test } from "vitest";
import { expectClose } from "../support/helpers.js";

test.each([1e-200, 1, 1e200])("a Fourier magnitude holds where its square is out of range: %d", (scale) => {
  // The first bin of four values is (x0 - x2) + (x3 - x1) i, here 3 - 4i.
  const spectrum = new RollingFourier({ window: 4, bins: [1] }).fit([3 * scale, 4 * scale, 0, 0]);
  expectClose(spectrum.column("value__fourier_4__magnitude_1"), [NaN, NaN, NaN, 5 * scale]);
});
