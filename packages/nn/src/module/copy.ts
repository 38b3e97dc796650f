import { noGrad } from "@x/core";
import { Module } from "./module.js";
import { Parameter } from "./parameter.js";
import { modules } from "./setup.js";

/** A new module from the arguments that the signature of `original` gives. */
function rebuild(op: string, original: Module, copy: (value: unknown) => unknown): Module {
  const signature = modules.descriptionOf(original.constructor)?.signature;
  const named = signature?.argumentsOf(original);
  if (!signature || !named) {
    throw new TypeError(
      `${op}: cannot copy a ${original.constructor.name}; pass a function that makes the layer instead`,
    );
  }
  const options = new Map(Object.entries(named).map(([name, value]) => [name, copy(value)]));
  const leading = signature.positional.flatMap((parameter) => {
    const name = parameter.replace("...", "");
    const value = options.get(name);
    options.delete(name);
    return name === parameter ? [value] : value;
  });
  return Reflect.construct(
    original.constructor,
    options.size > 0 ? [...leading, Object.fromEntries(options)] : leading,
  );
}

/** A copy of a built-in module with its own parameters and buffers, and without its hooks. What was tied stays tied. */
export function copyModule<Original extends Module>(op: string, root: Original): Original {
  const copies = new Map<unknown, Module | Parameter>();

  function copyFields(original: Module): Module {
    const twin = rebuild(op, original, copy);
    // Fields may have been replaced since the constructor ran.
    for (const [field, value] of Object.entries(original)) Reflect.set(twin, field, copy(value));
    const buffers = new Set<unknown>(original.buffers({ recurse: false }));
    for (const [field, value] of Object.entries(original))
      if (buffers.has(value)) Reflect.set(twin, field, value.clone());
    // Members that were added by name are in no field.
    const present = new Set<unknown>(Object.values(original));
    for (const [key, child] of original.namedChildren()) if (!present.has(child)) twin.addModule(key, copy(child));
    for (const [key, parameter] of original.namedParameters({ recurse: false }))
      if (!present.has(parameter)) twin.registerParameter(key, copy(parameter));
    return twin;
  }

  function copy<Value>(value: Value): Value {
    if (Array.isArray(value)) return value.map(copy) as Value;
    if (!(value instanceof Module || value instanceof Parameter)) return value;
    const twin =
      copies.get(value) ??
      (value instanceof Module
        ? copyFields(value)
        : new Parameter(value.clone(), { requiresGrad: value.requiresGrad }));
    copies.set(value, twin);
    return twin as Value;
  }

  // Listing the modules refuses one that contains itself.
  root.modules();
  return noGrad(() => copy(root));
}
