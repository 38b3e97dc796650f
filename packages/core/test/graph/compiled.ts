import { noGrad } from "@x/core";
import { compile } from "@x/core/graph";
import { takeTensors } from "@x/core/internal";
import { expect } from "vitest";

/** Holds each tensor of one result against the same of another, by the largest magnitude in it. */
export function expectSame(got, expected, tolerance = 2e-5) {
  const [ours, theirs] = [[], []];
  expect(takeTensors("result", got, ours)).toEqual(takeTensors("result", expected, theirs));
  for (const [index, tensor] of ours.entries()) {
    const other = theirs[index];
    expect([tensor.shape, tensor.dtype]).toEqual([other.shape, other.dtype]);
    const [a, b] = [tensor, other].map((x) => x.to("float64"));
    const scale = b.numel() > 0 ? b.abs().maskedFill(b.isfinite().logicalNot(), 0).amax().item() : 0;
    expect(a).toBeAllclose(b, { rtol: 0, atol: tolerance * Math.max(scale, 1), equalNan: true });
  }
}

/** The steps of a plan, each as its kernel and what it stands for. */
export function stepsOf(compiled, ...inputs) {
  const rows = compiled
    .explain(...inputs)
    .split("\n")
    .slice(1, -1);
  return rows.map((row) => row.split(/ {2,}/)).map((cells) => `${cells[1]}: ${cells.at(-1)}`);
}

/** Compiles `model`, checks it against the eager one on other values than the traced ones, and gives its steps. */
export function checkedSteps(model, ...inputs) {
  const compiled = compile(model);
  const steps = stepsOf(compiled, ...inputs.map((input) => (input.isFloatingPoint?.() ? input.mul(0.5) : input)));
  const eager = noGrad(() => (model.forward ? model.forward(...inputs) : model(...inputs)));
  expectSame(compiled.forward(...inputs), eager);
  return steps;
}
