// PCA and KMeans learn with a library and transform with our kernels. Each side gets the layout that it works on.
import { kmeans } from "ml-kmeans";
import { PCA as LibraryPCA } from "ml-pca";
import { Frame, KMeans, PCA } from "../../dist/index.js";
import { figure, nanosecondsPerRow, printTable, seededRandom, verdict } from "../measure.mjs";

const ROWS = 100_000;
const FIT_ROWS = 2000;
const CLUSTERS = 8;
const TARGET = 10;

const random = seededRandom();
const frame = Frame.from(
  Object.fromEntries(
    Array.from({ length: 20 }, (_, at) => [`x${at}`, Float64Array.from({ length: ROWS }, random)]),
  ),
);
const rows = frame.toMatrix();
const libraryPca = new LibraryPCA(rows.slice(0, FIT_ROWS));
const libraryClusters = kmeans(rows.slice(0, FIT_ROWS), CLUSTERS, { seed: 0 });

function compare(name, feature, theirs) {
  feature.fit(frame.slice(0, FIT_ROWS));
  const [own, other] = nanosecondsPerRow([() => feature.transform(frame), theirs], ROWS);
  return [
    name,
    figure(own),
    figure(other),
    `${figure(other / own)}×`,
    `${TARGET}×: ${verdict(other >= TARGET * own)}`,
  ];
}

printTable(
  "Transforming 100,000 rows of 20 columns, in ns a row",
  ["work", "nopeek", "library", "ratio", "target"],
  [
    compare("PCA, 3 components, against `predict`", new PCA({ components: 3 }), () =>
      libraryPca.predict(rows, { nComponents: 3 }),
    ),
    compare("PCA, all components, against `predict`", new PCA(), () => libraryPca.predict(rows)),
    compare(
      "KMeans, 8 clusters, against `nearest`",
      new KMeans({ clusters: CLUSTERS, outputs: ["cluster"] }),
      () => libraryClusters.nearest(rows),
    ),
  ],
);
