import { nearestName } from "../checks/nearest-name.js";
import { describe, isPlainObject, readOptions } from "../checks/options.js";
import type { Signature } from "./signature.js";

type Buildable<Instance> = new (...parameters: never[]) => Instance;

/** What sets one catalog apart from another. */
interface CatalogRules<Instance> {
  /** What errors call an instance, and the public functions `setup<Kind>` and `register<Kind>`. */
  kind: string;
  base: abstract new (...parameters: never[]) => Instance;
  /** Builds the configs among the parameters too, rather than leaving them to the constructor. */
  buildsNested?: boolean;
  /** Leaves out the options that are null, which is how Python's configs spell a default. */
  dropsNull?: boolean;
}

/** The last dotted part of a config's `_target_`. */
function targetOf(config: unknown): string | undefined {
  const target = isPlainObject(config) ? config._target_ : undefined;
  return typeof target === "string" ? target.slice(target.lastIndexOf(".") + 1) : undefined;
}

function camelCase(key: string): string {
  return key.replace(/(?<=[a-z\d])_([a-z\d])/g, (_, letter: string) => letter.toUpperCase());
}

/** The subclasses of one base that a config, `{ _target_, …parameters }`, may name. It can reach nothing else. */
export class Catalog<Instance extends object> {
  readonly #classes = new Map<string, { type: Buildable<Instance>; positional: readonly string[] }>();
  readonly #described = new Map<unknown, { name: string; signature: Signature }>();
  readonly #rules: CatalogRules<Instance>;

  constructor(rules: CatalogRules<Instance>, types: readonly Buildable<Instance>[] = []) {
    this.#rules = rules;
    for (const type of types) this.register(type);
  }

  /** Adds a class. `positional` names the parameters before its options; a last one such as `"...layers"` is spread. */
  register(type: Buildable<Instance>, options?: { name?: string; positional?: readonly string[] }): void {
    const [op, { base }] = [`register${this.#rules.kind}`, this.#rules];
    if (!(type?.prototype instanceof base)) {
      throw new TypeError(`${op}: expected a class that extends ${base.name}, got ${describe(type)}`);
    }
    const { name, positional } = readOptions(op, options, { name: type.name, positional: [] });
    if (typeof name !== "string" || !/^[^.]+$/.test(name)) {
      throw new TypeError(`${op}: name must be a non-empty string without dots, got ${describe(name)}`);
    }
    if (!Array.isArray(positional) || positional.some((parameter) => typeof parameter !== "string")) {
      throw new TypeError(`${op}: positional must be an array of names, got ${describe(positional)}`);
    }
    if ((this.#classes.get(name)?.type ?? type) !== type) {
      throw new Error(`${op}: "${name}" already names another class; choose another with { name }`);
    }
    this.#classes.set(name, { type, positional: [...positional] });
  }

  /** Adds each class with a `signature` among `exported`, under its key, which a minifier leaves as it is. */
  registerExports(exported: object): void {
    for (const [name, type] of Object.entries(exported)) {
      if (!(type?.prototype instanceof this.#rules.base) || !type.signature) continue;
      this.register(type, { name, positional: type.signature.positional });
      this.#described.set(type, { name, signature: type.signature });
    }
  }

  /** The name and signature of a class from `registerExports`. A subclass has neither, as it may take anything. */
  descriptionOf(type: unknown): { name: string; signature: Signature } | undefined {
    return this.#described.get(type);
  }

  /** Whether `config` names one of the classes. */
  isNamedBy(config: unknown): boolean {
    return this.#classes.has(targetOf(config) ?? "");
  }

  /** Returns an instance as it is, and builds a config. */
  setup(given: unknown): Instance {
    const { kind, base, dropsNull } = this.#rules;
    if (given instanceof base) return given;
    const [op, name] = [`setup${kind}`, targetOf(given)];
    if (name === undefined) {
      throw new TypeError(`${op}: expected a ${base.name} or an object with a _target_, got ${describe(given)}`);
    }
    const entry = this.#classes.get(name);
    if (!entry) {
      const nearest = nearestName(name, [...this.#classes.keys()]);
      const hint = `${nearest ? `did you mean "${nearest}"? ` : ""}register${kind} adds classes`;
      throw new RangeError(`${op}: no ${kind.toLowerCase()} is named ${describe(name)}; ${hint}`);
    }
    const subject = `${op}: ${name}`;
    const values = this.#readParameters(subject, given as Record<string, unknown>);
    const leading = entry.positional.flatMap((parameter) => {
      const key = parameter.replace("...", "");
      const [value, isGiven] = [values.get(key), values.delete(key)];
      if (key !== parameter) return value ?? [];
      if (!isGiven) throw new TypeError(`${subject} needs the parameter "${key}"`);
      return [value];
    });
    const options = [...values].filter(([, value]) => !dropsNull || value !== null);
    if (options.length === 0) return Reflect.construct(entry.type, leading);
    if (entry.positional.at(-1)?.startsWith("...")) {
      throw new TypeError(`${subject} has no parameter ${describe(options[0][0])}`);
    }
    return Reflect.construct(entry.type, [...leading, Object.fromEntries(options)]);
  }

  #readParameters(subject: string, { _target_, ...parameters }: Record<string, unknown>): Map<string, unknown> {
    const values = new Map<string, unknown>();
    for (const [spelling, value] of Object.entries(parameters)) {
      const key = camelCase(spelling);
      if (values.has(key)) throw new TypeError(`${subject} is given ${describe(key)} twice`);
      values.set(key, this.#rules.buildsNested ? this.#buildNested(value) : value);
    }
    return values;
  }

  #buildNested(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.#buildNested(item));
    return isPlainObject(value) && "_target_" in value ? this.setup(value) : value;
  }
}
