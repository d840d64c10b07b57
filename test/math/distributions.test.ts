import { describe, expect, it } from "vitest";
import {
  logGamma,
  normalCdf,
  normalDensity,
  normalQuantile,
  normalTail,
  studentTwoSidedTail,
} from "../../src/math/distributions.js";
import { expectClose } from "../support/helpers.js";

describe("the normal distribution", () => {
  it("has the tails of scipy.stats.norm.sf, with relative accuracy down to 1e-300", () => {
    expectClose(
      [-3, 0.3, 1.96, 7.99, 8.01, 20, 37].map(normalTail),
      [
        0.9986501019683699, 0.3820885778110474, 0.024997895148220435, 6.746937686753523e-16,
        5.735422180258049e-16, 2.7536241186061556e-89, 5.7255712225239266e-300,
      ],
    );
  });

  it("has the quantiles of scipy.stats.norm.ppf", () => {
    expectClose(
      [1e-300, 1e-9, 0.025, 0.4, 0.5, 0.9].map(normalQuantile),
      [
        -37.0470962993612, -5.9978070150076865, -1.9599639845400545, -0.2533471031357997, 0,
        1.2815515655446004,
      ],
      { relative: 1e-14 },
    );
  });

  it("has a density that is the slope of its distribution function", () => {
    for (let z = -12; z < 3; z += 0.07) {
      const slope = (normalCdf(z + 1e-5) - normalCdf(z - 1e-5)) / 2e-5;
      expectClose([slope], [normalDensity(z)], { relative: 1e-7 });
    }
  });

  it("gives the limits at the ends, and NaN for what is no probability", () => {
    expect([-Infinity, 0, Infinity, NaN].map(normalCdf)).toEqual([0, 0.5, 1, NaN]);
    expect([0, 1, -0.1, 1.1, NaN].map(normalQuantile)).toEqual([-Infinity, Infinity, NaN, NaN, NaN]);
  });
});

describe("Student's two-sided tail", () => {
  it("equals the closed forms for one and two degrees of freedom", () => {
    for (const t of [1e-8, 0.1, 1, 1.7, 4, 1e3, 1e9]) {
      const root = Math.sqrt(2 + t * t);
      expectClose(
        [studentTwoSidedTail(t, 1), studentTwoSidedTail(-t, 2)],
        [(2 / Math.PI) * Math.atan(1 / t), 2 / (root * (root + t))],
      );
    }
  });

  it("equals twice scipy.stats.t.sf", () => {
    const cases = [
      [2.228, 10],
      [0.5, 30],
      [12, 998],
      [3, 1e5],
    ];
    expectClose(
      cases.map(([t, degrees]) => studentTwoSidedTail(t, degrees)),
      [0.05001177181711132, 0.6207230048851272, 4.362269491888048e-31, 0.0027004608840647234],
      { relative: 1e-11 },
    );
  });

  it("is 1 at 0, 0 at infinity, and NaN with no degree of freedom", () => {
    expect([0, Infinity, NaN].map((t) => studentTwoSidedTail(t, 5))).toEqual([1, 0, NaN]);
    expect(studentTwoSidedTail(1, 0)).toBeNaN();
  });
});

describe("logGamma", () => {
  it("gives the logarithms of the factorials, and of √π at ½", () => {
    let logFactorial = 0;
    for (let n = 1; n < 200; n++) {
      logFactorial += Math.log(n);
      expectClose([logGamma(n + 1)], [logFactorial], { relative: 1e-13 });
    }
    expectClose([logGamma(0.5)], [Math.log(Math.PI) / 2], { relative: 1e-13 });
  });
});
