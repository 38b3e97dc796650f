import { Tensor } from "@x/core";
import { isPlainObject } from "@x/core/internal";
import * as nn from "@x/nn";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { exampleArguments, MODULE_CLASSES } from "./example-modules.js";

/** The parameters before `options`, as the source of the nearest constructor spells them. */
function declaredParameters(moduleClass: object): string[] {
  const [, list] = /constructor\(([^)]*)\)/.exec(String(moduleClass)) ?? [];
  if (list === undefined)
    return moduleClass === nn.Module ? [] : declaredParameters(Object.getPrototypeOf(moduleClass));
  return (list.match(/[.\w]+/g) ?? []).filter((name) => name !== "options");
}

/** The options that a constructor takes: the keys of the table in which it looks for an unknown one. */
function acceptedOptions(moduleClass, positional: unknown[]): string[] {
  const lookUp = vi.spyOn(Object, "hasOwn");
  onTestFinished(() => lookUp.mockRestore());
  try {
    new moduleClass(...positional, { unheardOf: 1 });
    return [];
  } catch (error) {
    expect(error.message).toContain('unknown option "unheardOf"');
    return Object.keys(lookUp.mock.calls.find(([, key]) => key === "unheardOf")[0]);
  }
}

/** Every field of a module and of those below it. Weights are drawn afresh, so only their kind counts. */
function fieldsOf(value: unknown): unknown {
  if (value instanceof nn.Parameter) return [value.shape, value.requiresGrad];
  if (value instanceof Tensor) return value.toArray();
  if (Array.isArray(value)) return value.map(fieldsOf);
  if (!(value instanceof nn.Module)) return value;
  const members = [...Object.entries(value), ...value.namedChildren(), ...value.namedParameters({ recurse: false })];
  return [String(value), members.map(([key, member]) => [key, fieldsOf(member)])];
}

function rebuild(moduleClass, values) {
  const { positional } = moduleClass.signature;
  const options = { ...values };
  const leading = positional.flatMap((parameter) => {
    const name = parameter.replace("...", "");
    delete options[name];
    return name === parameter ? [values[name]] : values[name];
  });
  return Object.keys(options).length > 0 ? new moduleClass(...leading, options) : new moduleClass(...leading);
}

/** These options give a module its state, which a signature leaves out. */
const STATE_OPTIONS = ["dtype", "device", "generator", "init"];

test("the list of classes is not cut short", () => {
  expect(MODULE_CLASSES.length).toBeGreaterThan(100);
});

describe.each(MODULE_CLASSES)("the signature of %s", (_, moduleClass) => {
  const { signature } = moduleClass;
  const isReadable = moduleClass !== nn.ClassBalancedWrapper;

  test("has the positional parameters of the constructor", () => {
    expect(signature.positional).toEqual(declaredParameters(moduleClass));
  });

  test.runIf(isReadable)("gives every option of the constructor", () => {
    const [given] = exampleArguments(moduleClass);
    const described = Object.keys(signature.argumentsOf(new moduleClass(...given)));
    const takesList = signature.positional.at(-1)?.startsWith("...");
    const accepted = takesList ? [] : acceptedOptions(moduleClass, given.slice(0, signature.positional.length));
    const parameters = [...signature.positional.map((name) => name.replace("...", "")), ...accepted];
    const withoutState = (names: string[]) => names.filter((name) => !STATE_OPTIONS.includes(name)).sort();
    expect(withoutState(described)).toEqual(withoutState(parameters));
  });

  test.runIf(isReadable)("gives arguments that build the same module", () => {
    for (const given of exampleArguments(moduleClass)) {
      const module = new moduleClass(...given);
      expect(fieldsOf(rebuild(moduleClass, signature.argumentsOf(module)))).toEqual(fieldsOf(module));
    }
  });
});

test("a module that cannot tell its arguments says so", () => {
  const [given] = exampleArguments(nn.ClassBalancedWrapper);
  expect(nn.ClassBalancedWrapper.signature.argumentsOf(new nn.ClassBalancedWrapper(...given))).toBeNull();
});

// A configuration has no way to spell a parameter, or modules by name.
const configurable = MODULE_CLASSES.filter(([, type]) => type !== nn.ModuleDict && type !== nn.ParameterList);

test.each(configurable)("a configuration builds %s as its constructor does", (name, moduleClass) => {
  const { positional } = moduleClass.signature;
  // A constructor may change its arguments, so each call gets its own.
  const twins = exampleArguments(moduleClass);
  for (const [index, given] of exampleArguments(moduleClass).entries()) {
    const named = positional.map((key, at) => (key.startsWith("...") ? [key.slice(3), given] : [key, given[at]]));
    const options = isPlainObject(given.at(-1)) ? given.at(-1) : {};
    const built = nn.setupModule({ _target_: name, ...Object.fromEntries(named), ...options });
    expect(fieldsOf(built)).toEqual(fieldsOf(new moduleClass(...twins[index])));
  }
});

test.each(["BaseAlphaActivation", "BaseRelativeIndicator"])("a configuration cannot name the abstract %s", (name) => {
  expect(() => nn.setupModule({ _target_: name })).toThrow(`no module is named "${name}"`);
});

test("a subclass of the user's own does not take on the signature of its base", () => {
  class Square extends nn.Linear {
    constructor({ size }) {
      super(size, size);
    }
  }
  nn.registerModule(Square);
  expect(nn.setupModule({ _target_: "Square", size: 2 }).weight.shape).toEqual([2, 2]);
});
