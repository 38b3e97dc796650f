/** The base of objects that are also functions. Calling one calls its `forward`. */
export abstract class CallableObject {
  constructor() {
    const self = (...inputs: unknown[]): unknown => Reflect.get(self, "forward").apply(self, inputs);
    // A function's own read-only properties would hide a subclass's members of those names.
    Reflect.deleteProperty(self, "length");
    Reflect.deleteProperty(self, "name");
    // biome-ignore lint/correctness/noConstructorReturn: subclasses then put their fields, private ones too, on it.
    return Object.setPrototypeOf(self, new.target.prototype);
  }
}

// `Function.prototype` is not among the prototypes, since its `name` could not be assigned to.
const borrowed = {
  call: Function.prototype.call,
  bind: Function.prototype.bind,
  // `JSON.stringify` would drop a function without a word.
  toJSON(): object {
    return { ...this };
  },
};
for (const [name, value] of Object.entries(borrowed)) {
  Object.defineProperty(CallableObject.prototype, name, { value, writable: true, configurable: true });
}
