// Works out which values of a program are shape arithmetic, and when each is last needed.

import { ABSENT, type Program, type Step } from "./program.js";

/** What follows from a program's structure. */
export interface Analysis {
  /** The slots whose elements depend on those of the model's inputs. */
  readonly fromData: ReadonlySet<number>;
  /** The slots that a setting, such as the shape of a `Reshape`, is worked out from without any data. */
  readonly forSettings: ReadonlySet<number>;
  /** The steps that run on the host. */
  readonly hostSteps: ReadonlySet<Step>;
  /** For each step, the slots that nothing reads after it. */
  readonly lastReads: readonly (readonly number[])[];
}

function elementsReadBy({ inputs, guards }: Step): number[] {
  return [...inputs.filter(({ role }) => role !== "type"), ...guards].map(({ slot }) => slot);
}

function findLastReads({ steps, outputs }: Program): number[][] {
  const seen = new Set([...outputs, ABSENT]);
  const backwards = steps.toReversed().map(({ inputs, guards }) => {
    const unseen = [...inputs, ...guards].map(({ slot }) => slot).filter((slot) => !seen.has(slot));
    for (const slot of unseen) seen.add(slot);
    return unseen;
  });
  return backwards.reverse();
}

/** Analyses a program. */
export function analyse(program: Program): Analysis {
  const fromData = new Set(program.inputs);
  for (const step of program.steps) {
    if (!elementsReadBy(step).some((slot) => fromData.has(slot))) continue;
    for (const slot of step.outputs) if (slot !== ABSENT) fromData.add(slot);
  }

  const forSettings = new Set<number>();
  const hostSteps = new Set<Step>();
  for (const step of program.steps.toReversed()) {
    const readsOnlyTypes = step.inputs.length > 0 && step.inputs.every(({ role }) => role === "type");
    if (readsOnlyTypes || step.outputs.some((slot) => forSettings.has(slot))) hostSteps.add(step);
    const settings = step.inputs.filter(({ role }) => role === "setting").map(({ slot }) => slot);
    for (const slot of hostSteps.has(step) ? elementsReadBy(step) : settings) {
      if (slot !== ABSENT && !fromData.has(slot)) forSettings.add(slot);
    }
  }
  return { fromData, forSettings, hostSteps, lastReads: findLastReads(program) };
}
