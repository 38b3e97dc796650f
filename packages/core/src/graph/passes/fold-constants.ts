import { isPlainObject } from "../../checks/options.js";
import { copyOf } from "../../dispatch/operands.js";
import { withTemporaries } from "../../dispatch/temporaries.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { ConstantLoan } from "../constant-store.js";
import type { Argument, Graph, Node, Value } from "../graph.js";
import { dropDeadValues, isValue } from "../graph.js";
import { fillsItsStorage } from "../plan/ownership.js";
import { replay } from "../replay.js";

const identities = new WeakMap<object, number>();
let identityCount = 0;

function identityOf(object: object): string {
  if (!identities.has(object)) identities.set(object, identityCount++);
  return `#${identities.get(object)}`;
}

/** Text that is equal for attributes that are. What is not plain data counts by its identity. */
function spell(attribute: unknown): string {
  if (Array.isArray(attribute)) return `[${attribute.map(spell)}]`;
  if (isPlainObject(attribute)) return `{${Object.entries(attribute).map(([key, item]) => `${key}:${spell(item)}`)}}`;
  if (Object(attribute) === attribute) return identityOf(attribute as object);
  return Object.is(attribute, -0) ? "-0" : String(attribute);
}

/** Names each value that does not depend on the inputs by how it is computed, so that other traces find it again. */
function nameConstants({ constants, nodes }: Graph): Map<Argument, string> {
  const { createHash } = process.getBuiltinModule("node:crypto");
  const names = new Map<Argument, string>();
  for (const [value, { storage, shape, strides, offset }] of constants) {
    names.set(value, spell([storage.serial, storage.version, shape, strides, offset]));
  }
  for (const { op, inputs, attributes, outputs } of nodes) {
    if (!inputs.every((input) => !isValue(input) || names.has(input))) continue;
    const recipe = `${identityOf(op)}(${inputs.map((input) => names.get(input) ?? spell(input))})${spell(attributes)}`;
    // Without a hash, a name could double in length with each node.
    const name = createHash("sha256").update(recipe).digest("base64");
    for (const [index, output] of outputs.entries()) names.set(output, `${name}.${index}`);
  }
  return names;
}

/** The constant `value`, in contiguous memory of its own. */
function evaluate(graph: Graph, value: Value): Tensor {
  const needed = dropDeadValues({ ...graph, inputs: [], outputs: [value] });
  const isBorrowed = (result: Tensor): boolean =>
    [...needed.constants.values()].some(({ storage }) => storage === result.storage);
  return withTemporaries(() => {
    const [result] = replay(needed, []);
    return isBorrowed(result) || !fillsItsStorage(result) ? copyOf(result) : result;
  });
}

/**
 * Computes all that does not depend on the inputs, packed weights included, or finds it in the store. The new constants
 * are copies, so that nothing can change or free them while a plan runs.
 */
export function foldConstants(graph: Graph, loan: ConstantLoan): Graph {
  const names = nameConstants(graph);
  const isFolded = ({ inputs }: Node): boolean => inputs.every((input) => !isValue(input) || names.has(input));
  // Checks of constants have passed in the trace.
  const folded = { ...graph, nodes: graph.nodes.filter((node) => isFolded(node) && node.outputs.length > 0) };
  // A broadcast stays a view, since its copy could be of any size.
  const live = dropDeadValues({
    ...graph,
    nodes: graph.nodes.filter((node) => !isFolded(node) || node.op.name === "expand"),
  });
  const computed = new Set<Argument>(live.nodes.flatMap(({ outputs }) => outputs));
  const read = new Set([...live.nodes.flatMap(({ inputs }) => inputs), ...graph.outputs]);
  const constants = new Map<Value, Tensor>();
  for (const value of read) {
    const name = computed.has(value) ? undefined : names.get(value);
    if (name !== undefined)
      constants.set(
        value as Value,
        loan.borrow(name, () => evaluate(folded, value as Value)),
      );
  }
  return { ...live, constants };
}
