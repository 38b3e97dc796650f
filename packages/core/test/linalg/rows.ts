import { eye, type Tensor, tensor } from "@x/core";
import * as linalg from "@x/core/linalg";
import type { OpRow } from "../op-table.js";

const SQUARE = [2, 3, 3];
const TALL = [2, 4, 2];
const WIDE = [2, 2, 4];
const SHAPES = [SQUARE, TALL, WIDE];
const SIDES = [true, false];

const transposed = (x: Tensor) => x.transpose(-2, -1);
const symmetric = (x: Tensor) => x.add(transposed(x));

/** Far from singular, with singular values far apart, and with rows that pivoting has to exchange. */
function regular(x: Tensor): Tensor {
  const [rows, columns] = x.shape.slice(-2);
  const sizes = tensor([9, 19, 29, 39], { dtype: "float64" }).narrow(0, 0, columns);
  return x.add(eye(rows, { m: columns, dtype: "float64" }).mul(sizes).roll(1, 0));
}

const definite = (x: Tensor) => regular(x).matmul(transposed(regular(x)));
const triangular = (x: Tensor) => x.add(eye(3, { dtype: "float64" }).mul(5));

function row(name: string, run: OpRow["run"], ...shapes: number[][]): OpRow {
  return { name: `${name} ${JSON.stringify(shapes)}`, run, shapes };
}

/** Squares, since the sign of each vector is arbitrary. */
function svdWithoutSigns(x: Tensor): Tensor[] {
  const { U, S, Vh } = linalg.svd(regular(x), { fullMatrices: false });
  return [U.square(), S, Vh.square(), U.matmul(Vh)];
}

/** The rows of `@x/core/linalg` and of its methods. */
export const LINALG_ROWS: OpRow[] = [
  ...["det", "inverse", "pinverse"].map((name) => row(name, (x) => regular(x)[name](), SQUARE)),
  row("slogdet", (x) => regular(x).slogdet().logabsdet, SQUARE),
  row("logdet", (x) => definite(x).logdet(), SQUARE),
  row("det of singular matrices", (x) => x.mul(tensor([1, 0, 1], { dtype: "float64" })).det(), SQUARE),
  row("matrixExp", (x) => x.matrixExp(), SQUARE),
  ...[-2, 0, 1, 5].map((n) => row(`matrixPower ${n}`, (x) => regular(x).div(20).matrixPower(n), SQUARE)),
  ...SIDES.flatMap((upper) => [
    row(`cholesky ${upper}`, (x) => definite(x).cholesky({ upper }), SQUARE),
    row(`choleskyInverse ${upper}`, (x) => triangular(x).choleskyInverse({ upper }), SQUARE),
    row(`choleskySolve ${upper}`, (x, b) => b.choleskySolve(triangular(x), { upper }), [3, 3], [2, 3, 2]),
  ]),
  ...SIDES.flatMap((left) => [
    row(`solve ${left}`, (x, b) => linalg.solve(regular(x), b, { left }), [3, 3], SQUARE),
    row(`solve ${left}`, (x, b) => linalg.solve(regular(x), b, { left }), SQUARE, [3]),
    ...SIDES.flatMap((flag) => [
      row(
        `solveTriangular ${left} ${flag}`,
        (x, b) => linalg.solveTriangular(triangular(x), b, { left, upper: flag, unitriangular: flag === left }),
        SQUARE,
        [3, 3],
      ),
      row(
        `luSolve ${left} ${flag}`,
        (x, b) => {
          const { LU, pivots } = linalg.luFactor(regular(x));
          return linalg.luSolve(LU, pivots, b, { left, adjoint: flag });
        },
        [3, 3],
        SQUARE,
      ),
    ]),
  ]),
  ...SHAPES.flatMap((shape) => [
    row("lu", (x) => Object.values(linalg.lu(regular(x))).slice(1), shape),
    row("qr", (x) => linalg.qr(regular(x)), shape),
    row("qr r", (x) => linalg.qr(regular(x), { mode: "r" }).R, shape),
    row("svd", svdWithoutSigns, shape),
    row("svdvals", (x) => linalg.svdvals(regular(x)), shape),
    row("pinv", (x) => linalg.pinv(regular(x)), shape),
    ...(["gels", "gelsd"] as const).map((driver) =>
      row(`lstsq ${driver}`, (x, b) => linalg.lstsq(regular(x), b, { driver }).solution, shape, [shape[1], 3]),
    ),
  ]),
  row("pinv of rank 1", (x, y) => linalg.pinv(x.add(4).outer(y.add(4)), { rtol: 1e-9 }), [3], [4]),
  row("eigh", (x) => Object.values(linalg.eigh(symmetric(regular(x)))).map((part) => part.square()), SQUARE),
  row("eigvalsh", (x) => linalg.eigvalsh(symmetric(regular(x)), { UPLO: "U" }), SQUARE),
  row("householderProduct", (x, tau) => linalg.householderProduct(x, tau), [2, 4, 3], [2, 2]),
  ...["fro", "nuc", 1, -2, Infinity].flatMap((p) => [
    row(`matrixNorm ${p}`, (x) => linalg.matrixNorm(regular(x), { ord: p }), TALL),
    row(`cond ${p}`, (x) => linalg.cond(regular(x), { p }), SQUARE),
  ]),
  row("vectorNorm", (x) => linalg.vectorNorm(x, { ord: 3, dim: 1 }), TALL),
  row("cross", (x, y) => linalg.cross(x, y), [1, 3], [2, 3]),
  row("vecdot", (x, y) => linalg.vecdot(x, y), [3], [2, 3]),
  row("multiDot", (x, y, z) => linalg.multiDot([x, y, z]), [3], [3, 2], [2, 4]),
  row("vander", (x) => linalg.vander(x, { N: 4 }), [2, 3]),
  row("tensorinv", (x) => linalg.tensorinv(regular(x).reshape([2, 2, 4])), [4, 4]),
  row("tensorsolve", (x, b) => linalg.tensorsolve(regular(x).reshape([4, 2, 2]), b), [4, 4], [4]),
];
