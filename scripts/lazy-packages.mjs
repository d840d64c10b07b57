// In the bundle for Node, this file stands for the ml-* packages, and loads each when it is first called. A fit is
// synchronous, so the source cannot wait for an `import()`; and it must run in a browser, so it cannot `require`.
import { createRequire } from "node:module";

const load = (name) => createRequire(import.meta.url)(name);

let matrix;
let pca;
let clustering;

export function SingularValueDecomposition(...given) {
  matrix ??= load("ml-matrix");
  return new matrix.SingularValueDecomposition(...given);
}

export function PCA(...given) {
  pca ??= load("ml-pca");
  return new pca.PCA(...given);
}

export function kmeans(...given) {
  clustering ??= load("ml-kmeans");
  return clustering.kmeans(...given);
}
