import { readFileSync } from "node:fs";
import { cuda } from "@x/core";
import { describe, expect, test } from "vitest";
import { type Bag, type Encoded, expectRecorded, findExport, revive } from "./case-values.js";
import { fixturePath } from "./files.js";
import { callMoved, MOVED_TO, moveModule } from "./moving.js";
import { ENGINE_ERROR } from "./search.js";

interface Step {
  value?: Encoded;
  new?: string;
  call?: string;
  get?: string;
  on?: string;
  args?: Encoded[];
  let?: string;
  expect?: Encoded;
  throws?: boolean;
}

interface Case {
  id: string;
  tol?: number;
  steps: Step[];
}

/** Takes the place of the CPU in the cases that name it. */
const TEST_DEVICE = MOVED_TO ?? process.env.X_TEST_DEVICE ?? "cpu";

/** Errors which show that a step was called wrongly, and so never met the check that it was recorded for. */
const MISFIT = /unknown option|too many arguments/;

/** Looks up all that a step needs first, so that a missing name never counts as its expected error. */
function actionOf(step: Step, bound: ReadonlyMap<string, unknown>): () => unknown {
  const receiver = bound.get(step.on ?? "") as Bag;
  if (step.value !== undefined) return () => revive(step.value as Encoded, bound);
  if (step.get !== undefined) return () => receiver[step.get as string];
  const args = revive(step.args ?? [], bound) as unknown[];
  const name = (step.new ?? step.call) as string;
  const [owner, callee] = step.on ? [receiver, receiver[name]] : findExport(name);
  expect(callee, name).toBeTypeOf("function");
  const target = callee as (...args: unknown[]) => unknown;
  if (step.new) return () => moveModule(Reflect.construct(target, args));
  return () => (step.on ? Reflect.apply(target, owner, args) : callMoved(target.bind(owner), args));
}

async function replay({ steps, tol = 1e-4 }: Case): Promise<void> {
  const bound = new Map<string, unknown>();
  for (const [index, step] of steps.entries()) {
    const where = `step ${index} (${step.new ?? step.call ?? step.get})`;
    const action = actionOf(step, bound);
    if (step.throws) {
      // A GPU reports bad values only when it is waited for.
      const attempt = async () => [await action(), cuda.synchronize()];
      const isRefusal = ({ message }: Error) => !ENGINE_ERROR.test(message) && !MISFIT.test(message);
      await expect(attempt, where).rejects.toSatisfy(isRefusal);
      continue;
    }
    const result = await action();
    if (step.let) bound.set(step.let, result);
    if (step.expect !== undefined) expectRecorded(result, step.expect, tol, where);
  }
}

/** Declares one test for each case recorded in `test-fixtures/cases/<name>.jsonl`. */
export function describeCases(name: string): void {
  const lines = readFileSync(fixturePath("cases", `${name}.jsonl`), "utf8")
    .replaceAll(/\bcpu\b/g, TEST_DEVICE)
    .trim()
    .split("\n");
  describe(`recorded cases of ${name}`, () => {
    for (const recorded of lines.map((line): Case => JSON.parse(line))) test(recorded.id, () => replay(recorded));
  });
}
