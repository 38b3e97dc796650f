import { profile } from "@x/core";
import { withoutFusion } from "@x/core/internal";
import { expect } from "vitest";

/** What `body` returns, and which of `kernels` it ran. */
function watch<Value>(kernels: readonly string[], body: () => Value): { value: Value; ran: string[] } {
  const { value, ops } = profile(body);
  return { value, ran: kernels.filter((kernel) => ops.some(({ name }) => name === kernel)) };
}

/** Runs a fast path, and fails unless it used each of `kernels`. Otherwise it may be compared with itself. */
export function runFused<Value>(kernels: readonly string[], body: () => Value): Value {
  const { value, ran } = watch(kernels, body);
  expect(kernels).not.toEqual([]);
  expect(ran, "the fused kernels that ran").toEqual(kernels);
  return value;
}

/** Runs an oracle with fusion off, and fails if it used any of `kernels` all the same. */
export function runComposed<Value>(kernels: readonly string[], body: () => Value): Value {
  const { value, ran } = watch(kernels, () => withoutFusion(body));
  expect(ran, "the fused kernels that the oracle ran").toEqual([]);
  return value;
}
