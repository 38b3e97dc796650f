// With X_TEST_MOVE_TO, cases run as a user's program does after `to(device)`: inputs and modules are on that device,
// but the default is still the CPU. So a tensor that the library makes without naming a device ends in an error.
import { type Device, setDefaultDevice } from "@x/core";
import { isObject } from "@x/core/internal";

/** Where inputs and modules go, if anywhere. */
export const MOVED_TO = process.env.X_TEST_MOVE_TO as Device | undefined;

function isPlainData(value: unknown): boolean {
  if (!isObject(value)) return true;
  return (Array.isArray(value) || value.constructor === Object) && Object.values(value).every(isPlainData);
}

/** Moves `value` if it is a module. */
export function moveModule(value: unknown): unknown {
  const module = value as { parameters?: unknown; to(device: Device): unknown } | null;
  return MOVED_TO && typeof module?.parameters === "function" ? module.to(MOVED_TO) : value;
}

/** Calls a function. One such as `zeros`, which has no tensor to follow, makes an input. */
export function callMoved(callee: (...args: unknown[]) => unknown, args: unknown[]): unknown {
  if (!MOVED_TO || !isPlainData(args)) return callee(...args);
  setDefaultDevice(MOVED_TO);
  try {
    return callee(...args);
  } finally {
    setDefaultDevice("cpu");
  }
}
