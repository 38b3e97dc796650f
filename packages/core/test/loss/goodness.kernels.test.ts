import { gradcheck, type Tensor } from "@x/core";
import { rectifiedGoodness } from "@x/core/internal";
import { compareDecompositions, expectHigherDerivatives } from "@x/test-support";
import { expect, test } from "vitest";
import { uniform } from "../samples.js";

test("the fused goodness equals its decomposition, and has first and second derivatives", () => {
  const previous = uniform([2, 5], 9);
  const goodness = (...terms: Tensor[]) => rectifiedGoodness(terms, previous, { rows: 4, beta: 0.7 }).meanSquare;
  const terms = [[4, 5], [2, 5], [5]].map((shape, seed) => uniform(shape, seed).requiresGrad_());
  const compared = compareDecompositions(() =>
    goodness(...terms)
      .sum()
      .backward(),
  );
  expect([...compared]).toEqual(["rectifiedGoodness", "rectifiedGoodnessGradient"]);
  expect(gradcheck(goodness, terms)).toBe(true);
  expectHigherDerivatives(goodness, terms);
});
