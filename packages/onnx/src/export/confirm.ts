import { noGrad, type Tensor } from "@x/core";
import { sameShape } from "@x/core/internal";
import { analyse } from "../import/analysis.js";
import { buildProgram } from "../import/build-program.js";
import { execute } from "../import/execute.js";
import { namesOf } from "../import/order.js";
import { Refusals } from "../import/refusals.js";
import type { GraphMessage, TensorMessage } from "../wire/messages.js";

/** Another order of the same sums may differ by this share of the largest element. */
const TOLERANCE = 1e-2;

function agree(actual: Tensor, expected: Tensor): boolean {
  if (!sameShape(actual.shape, expected.shape)) return false;
  if (!expected.isFloatingPoint() || expected.numel() === 0) return actual.equal(expected);
  const largest = expected.nanToNum({ posinf: 0, neginf: 0 }).abs().amax().item();
  return actual.allclose(expected, { atol: TOLERANCE * largest, equalNan: true });
}

/** Whether a graph that has just been built gives the `expected` results for `inputs`. */
export function givesResults(
  graph: GraphMessage,
  opset: number,
  inputs: readonly Tensor[],
  expected: readonly Tensor[],
): boolean {
  const program = buildProgram(
    graph,
    { dialect: { opset, isFromPyTorch: false }, inputs: namesOf(graph.inputs), outputs: namesOf(graph.outputs) },
    new Refusals(),
  );
  const constants = new Map(
    program.stored.map(({ slot, source }) => [slot, ((source as TensorMessage).rawData ?? source) as Tensor]),
  );
  const placed = new Map(program.inputs.map((slot, index) => [slot, inputs[index].to("cpu")]));
  return noGrad(() => {
    const results = execute(
      program,
      analyse(program),
      { placed, constants },
      { device: "cpu", dtypeFor: (dtype) => dtype },
    );
    return results.every((result, index) => agree(result, expected[index].to("cpu")));
  });
}
