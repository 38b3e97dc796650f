// Linear algebra, as in `torch.linalg`. The last two dimensions hold the matrices, and any before them are a batch.
import "../methods/install.js";

export type { SignedLogDeterminant } from "../ops/linalg/determinant.js";
export type { LuFactors } from "../ops/linalg/lu.js";
export type { CholeskyOptions } from "../ops/linalg/methods.js";
export type { QrMode } from "../ops/linalg/qr.js";
export type { Svd } from "../ops/linalg/svd.js";
export * from "./decompositions.js";
export * from "./from-methods.js";
export * from "./least-squares.js";
export * from "./norms.js";
export * from "./products.js";
export {
  inv,
  invEx,
  luSolve,
  type SideOptions,
  solve,
  solveEx,
  solveTriangular,
  tensorinv,
  tensorsolve,
} from "./solvers.js";
