/** Calls a kernel as it is, without the checks of any operation, on the device of its first argument. */
export function kernel(name: string) {
  return (...args): number => args[0].storage.backend.launch(name, args);
}
