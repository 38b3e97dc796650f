import { enableGrad, Generator, grad, gradcheck, randn, Tensor } from "@x/core";
import { apply, interceptOps, withoutFusion } from "@x/core/internal";
import { expect } from "vitest";

type Differentiable = (...inputs: Tensor[]) => Tensor | Tensor[];

const resultsOf = (fn: Differentiable, inputs: Tensor[]) => [fn(...inputs)].flat().filter((y) => y.isFloatingPoint());

/** The gradients of `fn` as a function of its inputs, and of one weight tensor for each of its results. */
function gradientsOf(fn: Differentiable, inputCount: number, createGraph: boolean): Differentiable {
  return (...args) =>
    enableGrad(() => {
      const inputs = args.slice(0, inputCount);
      const terms = resultsOf(fn, inputs).map((y, at) => y.mul(args[inputCount + at]).sum());
      const total = terms.reduce((sum, term) => sum.add(term));
      return grad(total, inputs, { createGraph }).filter((found) => found !== null);
    });
}

/**
 * Checks the derivatives of `fn` of one `order` above the first by finite differences, and that recording a gradient
 * does not change it. The inputs are float64 leaves.
 */
export function expectHigherDerivatives(fn: Differentiable, inputs: Tensor[], order = 2, tolerances = {}): void {
  const generator = new Generator(order);
  const weights = resultsOf(fn, inputs).map(({ shape }) =>
    randn(shape, { dtype: "float64", generator, requiresGrad: true }),
  );
  const args = [...inputs, ...weights];
  const recorded = gradientsOf(fn, inputs.length, true);
  const values = (gradients: Differentiable) => resultsOf(gradients, args).map((found) => found.detach());
  expect(values(recorded)).toBeAllclose(values(gradientsOf(fn, inputs.length, false)), { rtol: 1e-9, atol: 1e-10 });
  if (order > 2) expectHigherDerivatives(recorded, args, order - 1, tolerances);
  else expect(gradcheck(recorded, args, { rtol: 1e-4, atol: 1e-5, ...tolerances })).toBe(true);
}

/** Runs `body`, and each fused operation in it once more by its `decompose`. Returns the names of those that it compared. */
export function compareDecompositions(body: () => void): Set<string> {
  const compared = new Set<string>();
  let isComparing = false;
  const stop = interceptOps(({ op, inputs, attributes }, proceed) => {
    if (isComparing || !op.kernel || op.writes) return proceed();
    isComparing = true;
    try {
      const detached = inputs.map((input) => (input instanceof Tensor ? input.detach() : input));
      const composed = withoutFusion(() => apply(op, detached, attributes));
      const outputs = proceed();
      const fused = outputs.slice(0, composed.length).map((output) => output.detach());
      expect(fused, op.name).toBeAllclose(composed, { rtol: 1e-9, atol: 1e-10 });
      compared.add(op.name);
      return outputs;
    } finally {
      isComparing = false;
    }
  });
  try {
    body();
  } finally {
    stop();
  }
  return compared;
}
