import { describe } from "../../checks/options.js";
import { PickledUnknown } from "./pickle-machine.js";

/** What becomes of a Python object that has no counterpart here. */
export type UnknownPolicy = "error" | "placeholder";

/** How to load a file in spite of one value. */
export const PLACEHOLDER_ADVICE = 'pass { unknown: "placeholder" } to load the rest';

const FOREIGN_TENSOR = /^torch\.(?!nn\.).*(Complex|complex|float[48]|QU?Int|qtensor|sparse|nested)/;

function wholeModel({ name }: PickledUnknown): string {
  return `the file holds a whole model (${describe(name)}), which only Python can rebuild; save its state_dict() instead`;
}

/** The error for an object that cannot be loaded. */
export function refusal(unknown: PickledUnknown): Error {
  const name = describe(unknown.name);
  const fault = unknown.isModel
    ? wholeModel(unknown)
    : FOREIGN_TENSOR.test(unknown.name)
      ? `the file holds a kind of tensor that is not supported (${name}); save it dense and real`
      : `the file needs the Python object ${name}; save only tensors and plain data, as in a state_dict()`;
  return new Error(`${fault}, or ${PLACEHOLDER_ADVICE}`);
}

/** Throws if a pickle has made `unknowns` that `policy` does not allow, or is nothing but a model. */
export function refuseUnknowns(root: unknown, unknowns: readonly PickledUnknown[], policy: UnknownPolicy): void {
  if (root instanceof PickledUnknown && root.isModel) throw new Error(wholeModel(root));
  if (policy === "placeholder" || unknowns.length === 0) return;
  const telling = unknowns.find(({ isModel, name }) => isModel || FOREIGN_TENSOR.test(name));
  throw refusal(telling ?? unknowns[0]);
}
