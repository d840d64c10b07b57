// Chooses the spots at which to check an option, most of them beside its exercise boundaries, and refines the grid
// until the values there settle.
import { layOut, lowerBound, sideOf, solve, solveGreeks } from "./grid.mjs";

/** Of the strike. A smaller time value is not checked, and a smaller greek is held to 2% of this. */
const NEGLIGIBLE = 1e-6;
/** The most by which a value may change when the nodes and the time steps are doubled. */
export const SETTLED = 0.005;
export const GREEKS = ["delta", "gamma", "vega", "theta", "rho"];

const [NODES, TIME_STEPS] = [1000, 150];
const MOST_MONEYNESS = 3;

/** The relative error of a greek. Delta and gamma are prices once they are multiplied by the spot and its square. */
export function errorOf(name, actual, expected) {
  const least = NEGLIGIBLE / expected.underlying ** ({ delta: 1, gamma: 2 }[name] ?? 0);
  return Math.abs(actual[name] - expected[name]) / Math.max(least, Math.abs(expected[name]));
}

const deviationOf = ({ volatility, years }) => volatility * Math.sqrt(years);
const isInRange = (spot) => Math.abs(Math.log(spot)) < MOST_MONEYNESS;

function layoutAround(terms, centre, dense) {
  const drift = Math.abs(terms.rate - terms.dividend) * terms.years + deviationOf(terms) ** 2 / 2;
  return { centre, dense, reach: Math.min(25, 8 * deviationOf(terms) + 1.5 * drift) };
}

/** On a rough grid: the spots, and what each is worth above immediate exercise. */
function survey(terms, layout) {
  const spots = layOut(layout, NODES);
  return { spots, excesses: solve(terms, spots, TIME_STEPS, 1).values };
}

/** The last exercised spots, each with the direction in which holding begins. Failing those, the nearest to exercise. */
function edgesOf({ spots, excesses }) {
  const inner = [...spots.keys()].slice(20, -20).filter((at) => isInRange(spots[at]));
  const edgesWhere = (isEdge) =>
    [1, -1].flatMap((away) =>
      inner.filter((at) => isEdge(at, away)).map((at) => ({ spot: spots[at], away })),
    );
  const edges = edgesWhere((at, away) => excesses[at] === 0 && excesses[at + away] > 0);
  if (edges.length > 0) return edges;
  return edgesWhere((at) => excesses[at] < Math.min(excesses[at - 1], excesses[at + 1], 1e-3));
}

export function isEverExercised(terms) {
  return survey(terms, layoutAround(terms, 1, deviationOf(terms)))
    .excesses.slice(20, -20)
    .includes(0);
}

/** A grid that is densest at an edge, and its first node beyond each of the time values. */
function besideEdge(terms, { spot, away }, timeValues) {
  const gain = Math.abs(terms.rate - terms.dividend * spot) * terms.years;
  const dense = deviationOf(terms) * Math.min(0.3, 0.5 * Math.sqrt((NEGLIGIBLE * Math.min(1, spot)) / gain));
  const closer = edgesOf(survey(terms, layoutAround(terms, spot, dense))).find((edge) => edge.away === away);
  const layout = layoutAround(terms, closer?.spot ?? spot, dense);
  const { spots, excesses } = survey(terms, layout);
  const outwards = Array.from({ length: NODES / 2 - 30 }, (_, at) => NODES / 2 + away * at);
  const nodes = timeValues.map((least) => outwards.find((at) => excesses[at] >= least));
  return { layout, share: 1, nodes: nodes.filter((at) => sideOf(terms) * (spots[at] - 1) > 0) };
}

/** Nodes near an edge are left to its own grid: here, two grids could put the edge on one node and agree in error. */
function aroundStrike(terms, layout, { spots, excesses }, deviations) {
  const forward = (terms.dividend - terms.rate) * terms.years;
  const targets = [1, ...deviations.map((count) => Math.exp(forward + count * deviationOf(terms)))];
  const nodes = targets
    .map((target) => spots.findIndex((spot) => spot >= target))
    .filter((at) => at > 30 && !excesses.subarray(at - 30, at + 30).includes(0));
  return { layout, share: 0, nodes };
}

/** The values on the finest grid that was needed, each with its `change` from the grid before. */
function refine(terms, { layout, share, nodes }, doublings) {
  const spots = layOut(layout, NODES);
  const chosen = [...new Set(nodes)].filter((at) => isInRange(spots[at]));
  const valuesAt = (scale) => {
    const valueAt = solveGreeks(terms, layOut(layout, NODES * scale), TIME_STEPS * scale, share);
    return chosen.map((at) => valueAt(at * scale));
  };
  if (chosen.length === 0) return [];
  let [points, values] = [[], valuesAt(2)];
  for (let doubled = 2; doubled <= doublings; doubled++) {
    const before = values;
    values = valuesAt(2 ** doubled);
    points = values
      .map((value, at) => {
        const timeValue = value.price - lowerBound(terms, value.underlying, 4000);
        const changes = GREEKS.map((name) => errorOf(name, before[at], value));
        const change = Math.max(Math.abs(value.price - before[at].price) / timeValue, ...changes);
        return { ...value, timeValue, change, nodes: NODES * 2 ** doubled };
      })
      .filter(({ timeValue }) => timeValue >= NEGLIGIBLE);
    if (points.every(({ change }) => change <= SETTLED)) break;
  }
  return points;
}

/**
 * Spots with these time values beside each boundary, at the strike, and with the forward these deviations from it. The
 * grid has 1,000 nodes and 150 time steps, both doubled at least twice and at most `doublings` times.
 */
export function referencePoints(terms, doublings, { timeValues, deviations }) {
  const layout = layoutAround(terms, 1, deviationOf(terms));
  const rough = survey(terms, layout);
  const grids = [
    ...edgesOf(rough).map((edge) => besideEdge(terms, edge, timeValues)),
    aroundStrike(terms, layout, rough, deviations),
  ];
  return grids.flatMap((grid) => refine(terms, grid, doublings));
}
