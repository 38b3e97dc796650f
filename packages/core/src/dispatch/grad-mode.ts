import { describe } from "../checks/options.js";

let enabled = true;

/** Whether operations are being recorded for `backward`. */
export function isGradEnabled(): boolean {
  return enabled;
}

/** Runs trusted synchronous code with recording on or off. */
export function withGradMode<Result>(mode: boolean, body: () => Result): Result {
  const outer = enabled;
  enabled = mode;
  try {
    return body();
  } finally {
    enabled = outer;
  }
}

/** Runs a user's function with recording on or off. It must not be async. */
export function runUserCode<Result>(op: string, mode: boolean, body: () => Result): Result {
  if (typeof body !== "function") throw new TypeError(`${op}: expected a function, got ${describe(body)}`);
  const refusal = (): TypeError =>
    new TypeError(
      `${op}: the function must not be async, since the mode would end at its first await; call ${op} inside it`,
    );
  if (body.constructor?.name === "AsyncFunction") throw refusal();
  const result = withGradMode(mode, body);
  if (result instanceof Promise) throw refusal();
  return result;
}

/** Runs a synchronous function without recording operations for `backward`, and returns its result. */
export function noGrad<Result>(body: () => Result): Result {
  return runUserCode("noGrad", false, body);
}

/** Runs a synchronous function with recording on, even inside `noGrad`, and returns its result. */
export function enableGrad<Result>(body: () => Result): Result {
  return runUserCode("enableGrad", true, body);
}
