import { eye, getNumThreads, grad, ones, randn, setNumThreads, stack, type Tensor, tensor, zeros } from "@x/core";
import { interceptOps } from "@x/core/internal";
import * as linalg from "@x/core/linalg";
import { expect, test } from "vitest";
import { transposed } from "./matrices.js";

const exact = (values: unknown) => tensor(values as number[], { dtype: "float64" });

/** Identity matrices in a [2, 3] batch, with one diagonal element replaced in the matrix at [1, 2]. */
function spoiled(value: number, size = 40, at = 35): Tensor {
  const batch = eye(size).repeat([2, 3, 1, 1]);
  batch.select(0, 1).select(0, 2).select(0, at).select(0, at).fill_(value);
  return batch;
}

test.each([
  ["inv", () => linalg.inv(spoiled(0)), "is singular: pivot 36"],
  ["solve", () => linalg.solve(spoiled(0), ones([40])), "is singular: pivot 36"],
  ["luFactor", () => linalg.luFactor(spoiled(0)), "is singular"],
  ["matrixPower", () => spoiled(0).matrixPower(-1), "is singular"],
  ["choleskyInverse", () => spoiled(0).choleskyInverse(), "is singular"],
  ["lu", () => linalg.lu(spoiled(0), { pivot: false }), "needs pivoting"],
  ["lstsq", () => linalg.lstsq(spoiled(0), ones([40]), { driver: "gels" }), "lacks the full rank"],
  ["cholesky", () => linalg.cholesky(spoiled(-1)), "is not positive-definite: its leading minor of order 36"],
  ["cholesky", () => linalg.cholesky(spoiled(NaN)), "is not positive-definite"],
  ["svd", () => linalg.svd(spoiled(NaN)), "holds NaN or an infinity"],
  ["eigh", () => linalg.eigh(spoiled(Infinity)), "holds NaN or an infinity"],
])("%s names the place of a bad matrix in its batch", (name, call, cause) => {
  expect(call).toThrow(`${name}: the matrix at [1, 2] of the batch ${cause}`);
});

test("the functions that end in Ex report a failure, and throw only when asked to", () => {
  const calls = [linalg.choleskyEx, linalg.invEx, linalg.luFactorEx, (A, options) => linalg.solveEx(A, A, options)];
  for (const call of calls) {
    expect(call(spoiled(0)).info.flatten().toArray()).toEqual([0, 0, 0, 0, 0, 36]);
    expect(() => call(spoiled(0), { checkErrors: true })).toThrow("at [1, 2]");
  }
});

test("wrong arguments are named", () => {
  expect(() => linalg.inv(ones([2, 3]))).toThrow("must be square, got [2, 3]");
  expect(() => linalg.det(eye(2, { dtype: "int64" }))).toThrow("must be float32 or float64, got int64");
  expect(() => linalg.solve(eye(2), ones([3, 1]))).toThrow("do not fit A X = B");
  expect(() => linalg.solveTriangular(eye(2), eye(2), {})).toThrow("which triangle");
  expect(() => linalg.luSolve(eye(2), tensor([1, 3], { dtype: "int32" }), eye(2))).toThrow("must lie in [1, 2], got 3");
});

test("NaN spreads through the solvers and determinants", () => {
  const A = spoiled(NaN, 3, 1).select(0, 1).select(0, 2);
  const results = [linalg.inv(A), A.det(), A.logdet(), A.matrixExp(), linalg.qr(A).R];
  expect(results.map((result) => result.isnan().any().item())).toEqual(results.map(() => true));
});

test("a singular matrix has a determinant of 0, whose gradient is its cofactors", () => {
  const singular = exact([1, 2, 2, 4]).view([2, 2]);
  const A = stack([singular, eye(2, { dtype: "float64" })]).requiresGrad_();
  expect(grad(A.det().sum(), [A])[0].flatten()).toBeAllclose(exact([4, -2, -2, 1, 1, 0, 0, 1]), { atol: 1e-14 });
  expect(Object.values(singular.slogdet()).map((part) => part.item())).toEqual([0, -Infinity]);
  expect(linalg.cond(singular, { p: "nuc" }).item()).toBe(Infinity);
});

test("a determinant does not overflow on the way to a result that fits", () => {
  expect(tensor([1e30, 1e30, 1e-30, 1e-30]).diag().det().item()).toBeCloseTo(1, 5);
});

test("at equal values, a gradient through the vectors is NaN and not a wrong number", () => {
  const A = exact([1, 1, 3]).diag().requiresGrad_();
  const { eigenvalues, eigenvectors } = linalg.eigh(A);
  const { U, S, Vh } = linalg.svd(A);
  for (const rebuilt of [eigenvectors.mul(eigenvalues).matmul(transposed(eigenvectors)), U.mul(S).matmul(Vh)]) {
    expect(grad(rebuilt.sum(), [A])[0].isnan().any().item()).toBe(true);
  }
  for (const values of [linalg.eigvalsh(A), linalg.svdvals(A)]) {
    expect(grad(values.square().sum(), [A])).toBeAllclose([A.detach().mul(2)]);
  }
});

test("vectors that only complete a basis refuse a gradient", () => {
  const A = randn([3, 2], { requiresGrad: true });
  expect(() => linalg.svd(A).U.sum().backward()).toThrow("only the first 2 vectors have a gradient");
  expect(() => linalg.qr(A, { mode: "complete" }).Q.sum().backward()).toThrow("only the first 2 vectors");
  const throughFirst = (fullMatrices) => grad(linalg.svd(A, { fullMatrices }).U.narrow(1, 0, 2).square().prod(), [A]);
  expect(throughFirst(true)).toBeAllclose(throughFirst(false));
});

test("the exponential of a generator of rotations is the rotation, at any angle in one batch", () => {
  const angles = exact([1e-9, 0.5, 300]).view([3, 1, 1]);
  const turn = exact([0, -1, 1, 0]).view([2, 2]);
  const expected = turn.mul(angles.sin()).add(eye(2).mul(angles.cos()));
  expect(turn.mul(angles).matrixExp()).toBeAllclose(expected, { rtol: 1e-11, atol: 0 });
});

test("each driver of lstsq reports what it does in PyTorch", () => {
  const A = exact([1, 0, 0, 2, 0, 0]).view([3, 2]);
  const report = (driver) => Object.values(linalg.lstsq(A, exact([1, 4, 3]), { driver })).map((x) => x.toArray());
  expect(report("gelsy")).toEqual([[1, 2], [], 2, []]);
  expect(report("gelsd")).toEqual([[1, 2], [9], 2, [2, 1]]);
  expect(report("gels")).toEqual([[1, 2], [9], [], []]);
});

test("the smaller functions give their textbook results", () => {
  expect(
    linalg
      .vander(exact([2, 3]), { N: 3 })
      .flatten()
      .toArray(),
  ).toEqual([1, 2, 4, 1, 3, 9]);
  const reflector = linalg.householderProduct(exact([7, 7, 1, 7]).view([2, 2]), exact([1]));
  expect(reflector.flatten().abs().toArray()).toEqual([0, 1, 1, 0]);
  const A = randn([2, 3, 6], { dtype: "float64" });
  const B = randn([2, 3], { dtype: "float64" });
  const X = linalg.tensorsolve(A.movedim(2, 0), B, { dims: [0] });
  expect([A.matmul(X), linalg.tensorinv(A).mul(B).sum([1, 2])]).toBeAllclose([B, X], { atol: 1e-9 });
  expect(linalg.diagonal(A, { offset: 4 }).shape).toEqual([2, 2]);
});

test("multiDot takes the cheapest order", () => {
  const factors = [zeros([50, 1]), zeros([1, 50]), zeros([50, 2])];
  const shapes: unknown[] = [];
  const stop = interceptOps(({ op }, proceed) => {
    const outputs = proceed();
    if (op.name === "matmul") shapes.push(outputs[0].shape);
    return outputs;
  });
  linalg.multiDot(factors);
  stop();
  expect(shapes.join(" ")).toBe("1,2 50,2");
});

test("the results do not depend on the number of threads", () => {
  const A = randn([300, 300]);
  const gram = A.matmul(transposed(A)).add(eye(300));
  const before = getNumThreads();
  const [alone, together] = [1, 3].map((threads) => {
    setNumThreads(threads);
    return [linalg.svd(A), linalg.eigh(gram), linalg.qr(A), linalg.inv(A), linalg.cholesky(gram)];
  });
  setNumThreads(before);
  expect(together).toBeAllclose(alone, { rtol: 0, atol: 0 });
});
