import { NO_CORRELATION, type Report } from "../model.js";
import { card, colour, element, fromBase64 } from "./dom.js";
import type { Choose } from "./explorer.js";
import { counted, twoPlaces, whole } from "./format.js";
import { link, MOST_RANKED, ranking } from "./rankings.js";

/** Beyond this many columns, the names do not fit beside the map. */
const MOST_LABELLED = 40;
const NEAR_COPY = 95;
const HINT = "Point at a cell to read it.";

export function correlationsCard(report: Report, choose: Choose): HTMLElement {
  const {
    columns,
    correlations: { size, rows, hundredths },
  } = report;
  const matrix = new Int8Array(fromBase64(hundredths));
  const valueAt = (cell: number): number | null =>
    matrix[cell] === NO_CORRELATION ? null : matrix[cell] / 100;
  const pairAt = (cell: number): number[] => [cell % size, Math.floor(cell / size)];

  const map = heatMap(matrix, size);
  const readout = element("p", "note pointed", HINT);
  map.addEventListener("mousemove", ({ offsetX, offsetY }) => {
    const along = (share: number): number => Math.min(size - 1, Math.max(0, Math.floor(size * share)));
    const cell = size * along(offsetY / map.clientHeight) + along(offsetX / map.clientWidth);
    readout.textContent = `${twoPlaces(valueAt(cell))}: ${pairAt(cell)
      .map((position) => columns[position].name)
      .join(" and ")}`;
  });
  const labels = size <= MOST_LABELLED ? columns.map((_, position) => link(report, position, choose)) : [];
  const scale = element("p", "note scale", "−1", element("span"), "+1");

  const { strongest, nearCopies } = rankPairs(matrix, size);
  const pairs = strongest.map((cell) => [
    element("span", "pair", ...pairAt(cell).map((position) => link(report, position, choose))),
    twoPlaces(valueAt(cell)),
  ]);
  const extent = size < columns.length ? ` the first ${whole(size)} columns and` : "";
  return card(
    "Correlations",
    `Pearson's, over${extent} ${counted(rows, "training row")}. Pairs at ±${NEAR_COPY / 100} or beyond: ${whole(nearCopies)}.`,
    element(
      "div",
      "correlations",
      element(
        "div",
        "",
        element("div", "heat-map", element("div", "labels", ...labels), map),
        scale,
        readout,
      ),
      ranking(["strongest pairs", "r"], pairs),
    ),
  );
}

/** One pixel for each pair, which the style sheet scales up. */
function heatMap(matrix: Int8Array, size: number): HTMLCanvasElement {
  const canvas = element("canvas");
  canvas.width = size;
  canvas.height = size;
  const channelsOf = (name: string): number[] =>
    [1, 3, 5].map((at) => Number.parseInt(colour(name).slice(at, at + 2), 16));
  const [negative, positive] = [channelsOf("negative"), channelsOf("positive")];
  const image = new ImageData(size, size);
  for (let cell = 0; cell < matrix.length; cell++) {
    if (matrix[cell] === NO_CORRELATION) continue;
    image.data.set(matrix[cell] < 0 ? negative : positive, 4 * cell);
    image.data[4 * cell + 3] = 2.55 * Math.abs(matrix[cell]);
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

function rankPairs(matrix: Int8Array, size: number): { strongest: number[]; nearCopies: number } {
  const cellsByStrength = Array.from({ length: 101 }, (): number[] => []);
  let nearCopies = 0;
  for (let row = 0; row < size; row++) {
    for (let cell = row * size; cell < row * size + row; cell++) {
      if (matrix[cell] === NO_CORRELATION) continue;
      const strength = Math.abs(matrix[cell]);
      if (strength >= NEAR_COPY) nearCopies++;
      if (cellsByStrength[strength].length < MOST_RANKED) cellsByStrength[strength].push(cell);
    }
  }
  return { strongest: cellsByStrength.reverse().flat().slice(0, MOST_RANKED), nearCopies };
}
