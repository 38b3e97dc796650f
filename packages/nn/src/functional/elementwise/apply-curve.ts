import type { Tensor } from "@x/core";
import { canFuse, checkFloating, mapElements, needsGradient, record, withTemporaries } from "@x/core/internal";
import { inFullPrecision } from "../precision.js";
import type { Curve } from "./curves.js";

function composed(name: string, curve: Curve, x: Tensor, constants: number[]): Tensor {
  const output = withTemporaries(() => curve.value(x, ...constants));
  return record(output, { name, inputs: [x], saved: [x], backward: (grad) => [curve.gradient(grad, x, ...constants)] });
}

function fused(name: string, curve: Curve, x: Tensor, constants: number[]): Tensor {
  return record(mapElements(curve.name, [x, ...constants], x.dtype), {
    name,
    inputs: [x],
    saved: [x],
    backward: (grad) => [mapElements(`${curve.name}Gradient`, [grad, x, ...constants], x.dtype)],
  });
}

/** Runs `curve` with its constants on each element, as one step of the graph. */
export function applyCurve(
  op: string,
  curve: Curve,
  input: Tensor,
  inplace: boolean = false,
  ...constants: number[]
): Tensor {
  checkFloating(op, input);
  // The gradient reads the old values, which a write in place would destroy.
  const source = inplace && needsGradient([input]) ? input.clone() : input;
  const output = canFuse(curve.name, source)
    ? fused(op, curve, source, constants)
    : inFullPrecision(source, (x) => composed(op, curve, x, constants));
  return inplace ? input.copy_(output) : output;
}
