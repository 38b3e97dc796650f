import type { Tensor } from "@x/core";
import type { Analysis } from "./analysis.js";
import { markHostValue, numberOf } from "./host-values.js";
import type { Place } from "./operator.js";
import { ABSENT, type Program, type Step } from "./program.js";

const HOST: Place = { device: "cpu", dtypeFor: (stored) => stored };

/** Runs a step, and names its node in any error. */
function runStep(step: Step, inputs: Tensor[], place: Place): Tensor[] {
  try {
    const results = step.run(inputs, place);
    return Array.isArray(results) ? results : [results];
  } catch (cause) {
    const Class = [TypeError, RangeError].find((candidate) => cause instanceof candidate) ?? Error;
    throw new Class(`${step.label}: ${(cause as Error).message}`, { cause });
  }
}

/** The values that a run starts from, by slot. */
export interface Start {
  /** The inputs, parameters and buffers, which are where the model is. */
  readonly placed: ReadonlyMap<number, Tensor>;
  /** The constants, which are host values. */
  readonly constants: ReadonlyMap<number, Tensor>;
}

/** Runs a program, and gives its outputs. */
export function execute(program: Program, analysis: Analysis, { placed, constants }: Start, place: Place): Tensor[] {
  const values = new Map([...placed, ...constants]);
  const onHostSlots = new Set(constants.keys());
  const read = (slot: number): Tensor => values.get(slot) as Tensor;
  const readPlaced = (slot: number): Tensor => {
    const value = read(slot);
    return onHostSlots.has(slot) ? value.to({ device: place.device, dtype: place.dtypeFor(value.dtype) }) : value;
  };

  for (const [index, step] of program.steps.entries()) {
    if (step.guards.every(({ slot, expected }) => Boolean(numberOf(read(slot))) === expected)) {
      const isOnHost = analysis.hostSteps.has(step);
      const inputs = step.inputs.map(({ slot, role }) =>
        isOnHost || role === "setting" ? read(slot) : readPlaced(slot),
      );
      const results = runStep(step, inputs, isOnHost ? HOST : place);
      for (const [position, slot] of step.outputs.entries()) {
        if (slot === ABSENT) continue;
        values.set(slot, isOnHost ? markHostValue(results[position]) : results[position]);
        if (isOnHost) onHostSlots.add(slot);
      }
    }
    for (const slot of analysis.lastReads[index]) values.delete(slot);
  }
  // Results belong to the caller, and one that no input went into may be the model's own tensor.
  return program.outputs.map((slot) => (analysis.fromData.has(slot) ? readPlaced(slot) : readPlaced(slot).clone()));
}
