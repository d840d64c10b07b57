import { expect, test } from "vitest";
import { fitLine, leastSquares } from "../../src/math/least-squares.js";

const of = (...values) => Float64Array.from(values);
const ones = of(1, 1, 1, 1);
const x = of(0, 1, 2, 3);
// By hand: slope 7/5, intercept 0.9, and residuals 0.1, 0.7, -1.7, 0.9.
const y = of(1, 3, 2, 6);

test.each([1, 1e-12, 1e12])("least squares does not depend on a column's scale of %d", (scale) => {
  const fit = leastSquares([ones, x.map((value) => value * scale)], y);
  expect(fit.rank).toBe(2);
  expect(fit.coefficients[0]).toBeCloseTo(0.9, 13);
  expect(fit.coefficients[1] * scale).toBeCloseTo(1.4, 13);
  expect(fit.residualSquares).toBeCloseTo(4.2, 13);
});

test("a dependent column lowers the rank and gets the coefficient 0", () => {
  const fit = leastSquares([ones, x, x.map((value) => 0.1 * value + 0.3), of(0, 0, 0, 0)], y);
  expect(fit.rank).toBe(2);
  expect([...fit.coefficients]).toEqual([expect.closeTo(0.9, 13), expect.closeTo(1.4, 13), 0, 0]);
});

test("a line is fitted on positions or on given x, however far from 0", () => {
  expect(fitLine(y)).toMatchObject({
    slope: 1.4,
    intercept: expect.closeTo(0.9, 13),
    xSquares: 5,
    ySquares: 14,
  });
  const far = x.map((value) => value + 1e12);
  expect(fitLine(y, far)).toMatchObject({ slope: 1.4, correlation: expect.closeTo(7 / Math.sqrt(70), 13) });
  expect(fitLine(y, ones).slope).toBeNaN();
});
