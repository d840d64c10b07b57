import { expect, test } from "vitest";
import { workspace } from "../command/workspace.js";
import { useChromium } from "./chromium.js";

const open = useChromium();
const poll = (read) => expect.poll(read, { timeout: 20_000 });

const PIPELINE = {
  time: "day",
  groupBy: "shop",
  target: "sales",
  steps: [
    { type: "Rolling", options: { columns: ["wave", "trend"], window: 10, functions: ["mean"], name: "r" } },
  ],
};
const ROWS = Array.from({ length: 400 }, (_, row) => {
  const day = Math.floor(row / 2);
  const isNorth = row % 2 === 0;
  return {
    day: new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10),
    shop: isNorth ? "north" : "south",
    wave: row === 100 ? null : day % 10,
    trend: isNorth ? day : -5,
    sales: day % 10,
  };
});

async function openReport(pipeline, rows, options) {
  const folder = workspace({ "pipeline.json": pipeline, "data.json": rows });
  const { status, stderr } = folder.run("report pipeline.json data.json");
  expect(status, stderr).toBe(0);
  const page = await open(folder.path("report.html"), options);
  await page.waitForSelector(".over-time canvas");
  return page;
}

const textsOf = (page, selector) => page.locator(selector).allTextContents();
const cardOf = (page, title) => page.locator(".card", { has: page.getByRole("heading", { name: title }) });

/** Where along the chart over time the pixels of a theme's colour start and end, as shares of its width. */
function extentOf(page, colour) {
  return page.locator(".over-time canvas").evaluate((canvas, name) => {
    const hex = getComputedStyle(document.documentElement).getPropertyValue(name).trim();
    const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const wanted = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
    const places = [];
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] > 200 && wanted.every((level, channel) => Math.abs(data[at + channel] - level) < 3))
        places.push(((at / 4) % width) / width);
    }
    return places.length > 0 ? [Math.min(...places), Math.max(...places)] : [];
  }, colour);
}

test("the page shows the steps, missing values, relevance and correlations, offline", async () => {
  const page = await openReport(PIPELINE, ROWS);
  expect(await cardOf(page, "Pipeline").innerText()).toMatch(
    /Rolling\s+wave, trend\s+window: 10.*2 columns\s+10 rows/s,
  );
  const firstLine = (title) =>
    cardOf(page, title).locator("tbody tr").first().locator("td").allTextContents();
  expect(await firstLine("Missing values")).toEqual(["wave__r__mean", "10", "3.6%", "0%"]);
  expect(await firstLine("Relevance")).toEqual(["wave", "<1e-15", "1.00", "1.00"]);
  expect(await firstLine("Correlations")).toEqual([
    expect.stringMatching(/^(trend__r__meantrend|wavesales)$/),
    "1.00",
  ]);
});

test("it opens with the verdict and the target", async () => {
  const page = await openReport(PIPELINE, ROWS);
  expect(await textsOf(page, "header + .verdict h2")).toEqual([
    "No warnings",
    "Leakage in 1 column",
    "Does not beat the baseline",
    "Most important features",
  ]);
  expect(await page.textContent(".detail h3")).toBe("sales");
  // 140 of the 200 days are fitted. The gap is in wave, and in its mean.
  expect(await textsOf(page, ".tile")).toEqual(expect.arrayContaining(["2024-05-19fit ends", "2have gaps"]));
  await page.locator(".verdict li .link").click();
  expect(await page.textContent(".detail h3")).toBe("wave");
});

test("a chart has the warm-up, then the training rows, then the later ones, in either theme", async () => {
  const page = await openReport(PIPELINE, ROWS);
  await page.click('.row[title="trend__r__mean"]');
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await poll(() => extentOf(page, "--later")).toHaveLength(2);
    const [warmUp, fit, later] = await Promise.all(
      ["--warm-up", "--fit", "--later"].map((name) => extentOf(page, name)),
    );
    expect(fit[0]).toBeCloseTo(warmUp[1], 1);
    expect(later[0]).toBeCloseTo(fit[1], 1);
    expect((later[0] - warmUp[0]) / (later[1] - warmUp[0])).toBeCloseTo(0.7, 1);
  }
});

test("the list filters and sorts, and the chart follows the chosen column and group", async () => {
  const page = await openReport(PIPELINE, ROWS);
  await page.getByLabel("Filter").fill("__R");
  await page.getByLabel("Order").selectOption("Most drift");
  expect(await textsOf(page, ".list .name")).toEqual(["trend__r__mean", "wave__r__mean"]);
  await page.locator(".list .row").first().click();
  await page.locator(".group select").selectOption("south");
  await page.hover(".over-time .u-over");
  await poll(() => page.textContent(".readout")).toMatch(/^2024-04-\d\d: -5$/);
});

test("users' text is shown as it is, and never run", async () => {
  const text = '</script><img src=x onerror="alert(1)"><!--&amp;';
  const rows = ROWS.map(({ shop, wave, sales }) => ({
    shop: shop + text,
    [text]: wave,
    [`y${text}`]: sales,
  }));
  const steps = [{ type: "Lags", options: { lags: [1], name: text } }];
  const page = await openReport({ groupBy: "shop", target: `y${text}`, steps }, rows);
  expect(await textsOf(page, ".list .name")).toEqual([`y${text}`, `${text}__${text}__lag_1`, text]);
  expect(await textsOf(page, ".group option")).toEqual([`north${text}`, `south${text}`]);
  expect(await page.locator("img").count()).toBe(0);
});

test("one row, a constant and a column without values can all be shown", async () => {
  const page = await openReport({ type: "Lags", options: { lags: [1] } }, [{ x: 5 }]);
  expect(await page.textContent(".distribution .empty")).toBe("It has no values.");
  await page.click('.row[title="x"]');
  expect(await page.textContent(".distribution .empty")).toBe("It is 5 throughout.");
  await poll(() => extentOf(page, "--fit")).toHaveLength(2);
});

test("of 800 features, only those in view are drawn", async () => {
  const lags = Array.from({ length: 800 }, (_, at) => at + 1);
  const rows = Array.from({ length: 1500 }, (_, row) => ({ x: Math.sin(row) }));
  const page = await openReport({ type: "Lags", options: { lags } }, rows);
  const last = page.locator('.row[title="x__lags__lag_800"]');
  await last.scrollIntoViewIfNeeded();
  await last.locator("canvas").waitFor();
  expect(await page.locator("canvas").count()).toBeLessThan(60);
});

test("it fits a phone's width", async () => {
  const page = await openReport(PIPELINE, ROWS, { viewport: { width: 390, height: 800 } });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  const overflows = (parts) => parts.filter((part) => part.scrollWidth > part.clientWidth).length;
  expect(await page.locator(".card, .steps, .ranking").evaluateAll(overflows)).toBe(0);
});
