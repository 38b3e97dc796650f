import { readOptions } from "../checks/options.js";
import { enableGrad, noGrad } from "../dispatch/grad-mode.js";
import { allocateLike, checkTensor, Tensor } from "../tensor/tensor.js";
import { grad } from "./grad.js";

/** The options of `gradcheck`. */
export interface GradcheckOptions {
  /** The step of the central differences. Default 1e-6. */
  eps?: number;
  /** The absolute tolerance. Default 1e-5. */
  atol?: number;
  /** The relative tolerance. Default 1e-3. */
  rtol?: number;
  /** Whether a mismatch throws, rather than returning false. Default true. */
  raiseException?: boolean;
}

function elementsOf(tensor: Tensor): Float64Array {
  return tensor.detach().to("float64").data() as Float64Array;
}

/** For each output element, its recorded gradient with respect to `input`. */
function recordedJacobian(outputs: Tensor[], input: Tensor): Float64Array[] {
  return outputs.flatMap((output) =>
    Array.from({ length: output.numel() }, (_, element) => {
      const gradient = allocateLike(output).zero_();
      gradient.view([-1]).select(0, element).fill_(1);
      const [row] = output.requiresGrad ? grad(output, [input], { gradient, retainGraph: true }) : [null];
      return row ? elementsOf(row) : new Float64Array(input.numel());
    }),
  );
}

/** The central difference of every output element as one element of `input` moves. */
function finiteDifferences(evaluate: () => Tensor[], input: Tensor, element: number, eps: number): number[] {
  let cell = input.detach();
  for (let dim = input.ndim - 1, rest = element; dim >= 0; rest = Math.floor(rest / input.shape[dim--])) {
    cell = cell.select(dim, rest % input.shape[dim]);
  }
  const centre = cell.item();
  try {
    const [above, below] = [eps, -eps].map((step) => {
      cell.fill_(centre + step);
      return noGrad(evaluate).flatMap((output) => [...elementsOf(output)]);
    });
    return above.map((value, index) => (value - below[index]) / (2 * eps));
  } finally {
    cell.fill_(centre);
  }
}

/**
 * Compares the gradients of `fn(...inputs)` with central differences, for each input that requires gradients. Those
 * must be float64. Returns true, or throws an error that names the first mismatch.
 */
export function gradcheck<Inputs extends unknown[]>(
  fn: (...inputs: Inputs) => Tensor | readonly Tensor[],
  inputs: readonly [...Inputs],
  options?: GradcheckOptions,
): boolean {
  const defaults = { eps: 1e-6, atol: 1e-5, rtol: 1e-3, raiseException: true };
  const { eps, atol, rtol, raiseException } = readOptions("gradcheck", options, defaults);
  const isChecked = (input: unknown): input is Tensor => input instanceof Tensor && input.requiresGrad;
  if (!Array.isArray(inputs) || !inputs.some(isChecked)) throw new TypeError("gradcheck: no input requires gradients");
  const evaluate = (): Tensor[] =>
    [fn(...(inputs as unknown as Inputs))]
      .flat()
      .filter((output) => checkTensor("gradcheck", output, "each result").isFloatingPoint());

  for (const [position, input] of inputs.entries()) {
    if (!isChecked(input)) continue;
    if (input.dtype !== "float64")
      throw new TypeError(`gradcheck: input ${position} must be float64, got ${input.dtype}`);
    const recorded = recordedJacobian(enableGrad(evaluate), input);
    for (let element = 0; element < input.numel(); element++) {
      const expected = finiteDifferences(evaluate, input, element, eps);
      const at = expected.findIndex(
        (value, row) => !(Math.abs(recorded[row][element] - value) <= atol + rtol * Math.abs(value)),
      );
      if (at < 0) continue;
      if (!raiseException) return false;
      const what = `the derivative of output element ${at} by element ${element} of input ${position}`;
      throw new Error(`gradcheck: ${what} is ${recorded[at][element]}, but finite differences give ${expected[at]}`);
    }
  }
  return true;
}
