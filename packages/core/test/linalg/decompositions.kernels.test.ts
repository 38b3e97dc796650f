import { eye, type Tensor } from "@x/core";
import * as linalg from "@x/core/linalg";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  expectAscending,
  expectNear,
  expectOrthonormalColumns,
  expectSolved,
  KINDS,
  largest,
  matrixOf,
  type Sample,
  samples,
  transposed,
} from "./matrices.js";

const EDGES = [
  [0, 0],
  [0, 3],
  [3, 0],
  [131, 49],
  [49, 131],
].map(([rows, columns]): [Sample] => [{ batch: [], rows, columns, dtype: "float32", seed: 1 }]);

function forSamples(body: (sample: Sample) => void): void {
  fc.assert(fc.property(fc.noShrink(samples), body), { numRuns: 20, examples: EDGES });
}

const squareOf = (kind: string, sample: Sample) => matrixOf(kind, { ...sample, columns: sample.rows });
const withJunkAbove = (x: Tensor) => x.maskedFill(eye(x.shape.at(-1)).cumsum(0).eq(0), NaN);

describe.each(KINDS)("a %s matrix", (kind) => {
  test("is Q R, with orthonormal columns in Q and a triangle in R", () =>
    forSamples((sample) => {
      const A = matrixOf(kind, sample);
      for (const mode of ["reduced", "complete"] as const) {
        const { Q, R } = linalg.qr(A, { mode });
        expect(Q.shape.at(-1)).toBe(mode === "complete" ? sample.rows : Math.min(sample.rows, sample.columns));
        expectNear(Q.matmul(R), A, largest(R));
        expectOrthonormalColumns(Q);
        expect(R.equal(R.triu())).toBe(true);
      }
      expect(linalg.qr(A, { mode: "r" }).R.equal(linalg.qr(A).R)).toBe(true);
    }));

  test("is P L U, with no element of L above 1", () =>
    forSamples((sample) => {
      const A = matrixOf(kind, sample);
      const { P, L, U } = linalg.lu(A);
      expectNear(P.matmul(L).matmul(U), A);
      expectOrthonormalColumns(P);
      expect([L.equal(L.tril().clamp({ min: -1, max: 1 })), U.equal(U.triu())]).toEqual([true, true]);
    }));

  test("is U S Vh, with orthonormal vectors and descending values", () =>
    forSamples((sample) => {
      const A = matrixOf(kind, sample);
      for (const fullMatrices of [false, true]) {
        const { U, S, Vh } = linalg.svd(A, { fullMatrices });
        const count = S.shape.at(-1);
        expect([U.shape.at(-1), Vh.shape.at(-2)]).toEqual(fullMatrices ? A.shape.slice(-2) : [count, count]);
        expectNear(
          U.narrow(-1, 0, count)
            .mul(S.unsqueeze(-2))
            .matmul(Vh.narrow(-2, 0, count)),
          A,
          largest(S),
        );
        expectOrthonormalColumns(U);
        expectOrthonormalColumns(transposed(Vh));
        expectAscending(S.abs().neg());
        expect(linalg.svdvals(A).equal(S.abs())).toBe(true);
      }
    }));

  test("made symmetric is V Λ Vᵀ, from one triangle alone", () =>
    forSamples((sample) => {
      const half = squareOf(kind, sample);
      const A = half.add(transposed(half));
      const { eigenvalues, eigenvectors } = linalg.eigh(withJunkAbove(A));
      expectNear(eigenvectors.mul(eigenvalues.unsqueeze(-2)).matmul(transposed(eigenvectors)), A, largest(eigenvalues));
      expectOrthonormalColumns(eigenvectors);
      expectAscending(eigenvalues);
      expect(linalg.eigvalsh(transposed(withJunkAbove(A)), { UPLO: "U" }).equal(eigenvalues)).toBe(true);
    }));
});

test.each(["random", "rank-deficient", "ill-conditioned"])("a shifted Gram matrix of a %s one is L Lᵀ", (kind) =>
  forSamples((sample) => {
    const root = matrixOf(kind, sample);
    const gram = root.matmul(transposed(root));
    const shift = gram.abs().sum().add(1).mul(1e-6);
    const A = gram.add(eye(sample.rows, { dtype: sample.dtype }).mul(shift));
    const L = linalg.cholesky(withJunkAbove(A));
    expectNear(L.matmul(transposed(L)), A);
    expect(L.equal(L.tril())).toBe(true);
    expect(linalg.cholesky(transposed(withJunkAbove(A)), { upper: true }).equal(transposed(L))).toBe(true);
    expectSolved(A, root.choleskySolve(L), root);
  }),
);

test.each(["random", "graded"])("systems with a %s matrix are solved with small residuals", (kind) =>
  forSamples((sample) => {
    const A = squareOf(kind, sample);
    const B = matrixOf("random", { ...sample, seed: sample.seed + 1 });
    expectSolved(A, linalg.solve(A, B), B);
    expectSolved(transposed(A), transposed(linalg.solve(A, transposed(B), { left: false })), B);
    expectSolved(A, linalg.inv(A), eye(sample.rows, { dtype: sample.dtype }));
    const { LU, pivots } = linalg.luFactor(A);
    expectSolved(transposed(A), linalg.luSolve(LU, pivots, B, { adjoint: true }), B);
  }),
);

test("the pseudoinverse meets Penrose's conditions, and gives the rank and the least squares", () =>
  forSamples((sample) => {
    const A = matrixOf("rank-deficient", { ...sample, dtype: "float64" });
    const P = linalg.pinv(A);
    const close = { rtol: 0, atol: 1e-9 };
    expect([A.matmul(P).matmul(A), P.matmul(A).matmul(P)]).toBeAllclose([A, P], close);
    expect([A.matmul(P), P.matmul(A)]).toBeAllclose([A.matmul(P), P.matmul(A)].map(transposed), close);
    const rank = Math.min(sample.rows, sample.columns) >> 1;
    expect(linalg.matrixRank(A).eq(rank).all().item()).toBe(true);
    const B = matrixOf("random", { ...sample, columns: 2, dtype: "float64" });
    expect(linalg.lstsq(A, B).solution).toBeAllclose(P.matmul(B), close);
  }));
