/** What a class says of its constructor, in its static `signature`. */
export interface Signature {
  /** The parameters before the options object, in order. A last one such as `"...layers"` is spread. */
  readonly positional: readonly string[];
  /**
   * The positional parameters and options, by name, that build an object like `instance`; null if it no longer knows
   * them. Its state is not among them: the dtype, the device, a generator, and the first values of its weights.
   */
  argumentsOf(instance: object): Record<string, unknown> | null;
}

/** A constructor's parameters, and where an instance keeps them. */
interface SignatureParts<Instance> {
  /** Each is read from the field of its name, unless `derived` gives it. */
  positional?: readonly string[];
  /** The options that are fields of the same names. */
  options?: readonly (keyof Instance & string)[];
  /** The arguments that are not such fields, or null if they cannot be told. */
  derived?: (instance: Instance) => object | null;
}

/** Describes a constructor. A subclass that takes other arguments needs a signature of its own. */
export function defineSignature<Instance extends object>(parts: SignatureParts<Instance> = {}): Signature {
  const { positional = [], options = [], derived = () => ({}) } = parts;
  const names = [...positional.map((name) => name.replace("...", "")), ...options];
  return {
    positional,
    argumentsOf(instance) {
      const others = derived(instance as Instance);
      const fields = names.map((name) => [name, Reflect.get(instance, name)]);
      return others && { ...Object.fromEntries(fields), ...others };
    },
  };
}
