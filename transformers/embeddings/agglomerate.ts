import { zeros } from "../../src/math/linear.js";

export const LINKAGES = ["ward", "average", "complete", "single"] as const;

export type Linkage = (typeof LINKAGES)[number];

/** The distance from a third group to the union of a and b, from the three distances and sizes before. */
type Update = (toA: number, toB: number, between: number, a: number, b: number, third: number) => number;

/** Lance and Williams's formulas. Ward's works on squared distances. */
const UPDATES: Record<Linkage, Update> = {
  ward: (toA, toB, between, a, b, third) =>
    ((a + third) * toA + (b + third) * toB - third * between) / (a + b + third),
  average: (toA, toB, _between, a, b) => (a * toA + b * toB) / (a + b),
  complete: (toA, toB) => Math.max(toA, toB),
  single: (toA, toB) => Math.min(toA, toB),
};

/** The positions of the points in each of `count` groups, all in rising order. The earliest pair wins a tie. */
export function agglomerate(points: readonly Float64Array[], count: number, linkage: Linkage): number[][] {
  const distances = pairwiseDistances(points, linkage === "ward");
  const members = points.map((_, position) => [position]);
  const open = [...points.keys()];
  while (open.length > count) {
    const [a, b] = closestPair(distances, open);
    open.splice(open.indexOf(b), 1);
    for (const third of open.filter((group) => group !== a)) {
      const sizes = [members[a].length, members[b].length, members[third].length] as const;
      const merged = UPDATES[linkage](distances[third][a], distances[third][b], distances[a][b], ...sizes);
      distances[third][a] = distances[a][third] = merged;
    }
    members[a] = [...members[a], ...members[b]];
  }
  return open.map((group) => members[group].sort((a, b) => a - b));
}

function pairwiseDistances(points: readonly Float64Array[], isSquared: boolean): Float64Array[] {
  const distances = zeros(points.length, points.length);
  for (const [a, first] of points.entries()) {
    for (const [b, second] of points.slice(0, a).entries()) {
      let squares = 0;
      for (let at = 0; at < first.length; at++)
        squares += (first[at] - second[at]) * (first[at] - second[at]);
      distances[a][b] = distances[b][a] = isSquared ? squares : Math.sqrt(squares);
    }
  }
  return distances;
}

function closestPair(distances: readonly Float64Array[], open: readonly number[]): [number, number] {
  let [a, b] = open;
  for (let first = 0; first < open.length; first++) {
    const line = distances[open[first]];
    for (let second = first + 1; second < open.length; second++) {
      if (line[open[second]] < distances[a][b]) [a, b] = [open[first], open[second]];
    }
  }
  return [a, b];
}
