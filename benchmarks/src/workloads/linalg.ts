import { cdist, eye, randn, type Tensor } from "@x/core";
import { cholesky, eigh, qr, solve, svd } from "@x/core/linalg";
import { type Output, pytorch, type Workload } from "../harness/workload.js";

/** One call, beside the function of the same name in `pytorch/linalg.py`. */
function workload<Inputs extends Record<string, Tensor>>(
  name: string,
  { title, target }: { title: string; target?: number },
  draw: () => Inputs,
  call: (inputs: Inputs) => Output,
): Workload {
  return {
    name: `linalg/${name}`,
    title,
    peers: [pytorch(`linalg.${name.replaceAll("-", "_")}`, { target })],
    setup() {
      const inputs = draw();
      return { inputs, run: () => call(inputs) };
    },
  };
}

/** Well conditioned, so that two correct solutions agree, and with rows that pivoting has to exchange. */
function regular(size: number): Tensor {
  return randn([size, size]).add(eye(size).roll(7, 0), { alpha: 3 * Math.sqrt(size) });
}

function definite(size: number): { a: Tensor } {
  const root = regular(size);
  return { a: root.matmul(root.t()) };
}

// The vectors of eigh and svd are computed, but only the values are compared, since each vector's sign is arbitrary.
export default [
  workload(
    "solve",
    { title: "solve, 1000², one right-hand side", target: 0.7 },
    () => ({ a: regular(1000), b: randn([1000]) }),
    ({ a, b }) => solve(a, b),
  ),
  workload(
    "solve-many",
    { title: "solve, 1000², 1000 right-hand sides", target: 0.7 },
    () => ({ a: regular(1000), b: randn([1000, 1000]) }),
    ({ a, b }) => solve(a, b),
  ),
  workload(
    "cholesky",
    { title: "cholesky, 1000²", target: 0.7 },
    () => definite(1000),
    ({ a }) => cholesky(a),
  ),
  workload(
    "qr",
    { title: "qr, 500²" },
    () => ({ a: regular(500) }),
    ({ a }) => qr(a).R,
  ),
  workload(
    "eigh",
    { title: "eigh, 500²", target: 0.3 },
    () => definite(500),
    ({ a }) => eigh(a).eigenvalues,
  ),
  workload(
    "svd",
    { title: "svd, 500²", target: 0.3 },
    () => ({ a: randn([500, 500]) }),
    ({ a }) => svd(a).S,
  ),
  workload(
    "cdist",
    { title: "cdist, 2000 × 2000 points of 128", target: 0.7 },
    () => ({ a: randn([2000, 128]), b: randn([2000, 128]) }),
    ({ a, b }) => cdist(a, b),
  ),
] satisfies Workload[];
