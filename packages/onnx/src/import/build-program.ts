import { Tensor } from "@x/core";
import { describe } from "@x/core/internal";
import { describeDataType, dtypeOf } from "../wire/data-types.js";
import type { GraphMessage, NodeMessage, TensorMessage } from "../wire/messages.js";
import { numberOf } from "./host-values.js";
import { type Dialect, labelOf, NodeReader } from "./node-reader.js";
import type { Operator, Run } from "./operator.js";
import { OPERATORS } from "./operators/index.js";
import { namesOf, neededNodes } from "./order.js";
import { ABSENT, type Guard, type Program, type Step, type Stored } from "./program.js";
import type { Refusals } from "./refusals.js";

/** Whether a domain is that of ONNX's standard operators. */
export function isStandardDomain(domain: string = ""): boolean {
  return domain === "" || domain === "ai.onnx";
}

/** The names that a graph can see. An initializer gets its slot when something first reads it. */
interface Scope {
  readonly slots: Map<string, number>;
  readonly initializers: ReadonlyMap<string, TensorMessage>;
  readonly guards: readonly Guard[];
  readonly outer?: Scope;
}

function openScope(graph: GraphMessage, guards: readonly Guard[], outer?: Scope): Scope {
  const { initializers = [] } = graph;
  if (graph.sparseInitializers) throw new Error("sparse initializers are not supported");
  const byName = new Map(initializers.map((initializer) => [initializer.name ?? "", initializer]));
  if (byName.size < initializers.length) throw new Error("two initializers have one name");
  return { slots: new Map(), initializers: byName, guards, outer };
}

function checkInputs(reader: NodeReader, { inputs, isVariadic }: Operator, names: readonly string[]): void {
  const missing = inputs.find(({ isOptional }, index) => !isOptional && !names[index]);
  if (missing || (isVariadic && names.includes(""))) {
    throw reader.invalid(`lacks its input ${(missing ?? inputs[0]).name}`);
  }
  if (!isVariadic && names.length > inputs.length) {
    throw reader.invalid(`has ${names.length} inputs, but takes at most ${inputs.length}`);
  }
}

class ProgramBuilder {
  readonly steps: Step[] = [];
  readonly stored: Stored[] = [];
  slotCount = 0;
  readonly #dialect: Dialect;
  readonly #refusals: Refusals;

  constructor(dialect: Dialect, refusals: Refusals) {
    this.#dialect = dialect;
    this.#refusals = refusals;
  }

  define(scope: Scope, name: string): number {
    if (name === "") return ABSENT;
    scope.slots.set(name, this.slotCount);
    return this.slotCount++;
  }

  #store(source: TensorMessage | Tensor, where: string, name?: string): number {
    if (!(source instanceof Tensor) && !dtypeOf(source.dataType)) {
      this.#refusals.add(describeDataType(source.dataType), where);
    }
    this.stored.push({ slot: this.slotCount, source, name });
    return this.slotCount++;
  }

  #lookUp(innermost: Scope, name: string, reader: string): number {
    for (let scope: Scope | undefined = innermost; scope; scope = scope.outer) {
      const initializer = scope.initializers.get(name);
      if (initializer && !scope.slots.has(name)) {
        scope.slots.set(name, this.#store(initializer, `initializer ${describe(name)}`, name));
      }
      const slot = scope.slots.get(name);
      if (slot !== undefined) return slot;
    }
    throw new Error(`${reader} needs the value ${describe(name)}, which nothing defines`);
  }

  /** Adds the steps of both branches, and gives the inputs and the code of the step that picks between them. */
  #branch(reader: NodeReader, slots: readonly number[], scope: Scope): Pick<Step, "inputs" | "run"> {
    const [slot = ABSENT] = slots;
    if (slot === ABSENT || slots.length > 1) throw reader.invalid("must have one input");
    const results = [true, false].flatMap((expected) => {
      const graph = reader.required("graph", expected ? "then_branch" : "else_branch");
      const wanted = namesOf(graph.outputs);
      if (wanted.length !== reader.outputCount) throw reader.invalid("has a branch with another number of outputs");
      return this.addGraph(graph, wanted, openScope(graph, [...scope.guards, { slot, expected }], scope));
    });
    const count = reader.outputCount;
    const run: Run = ([condition, ...values]) => (numberOf(condition) ? values.slice(0, count) : values.slice(count));
    return { run, inputs: [{ slot, role: "setting" }, ...results.map((slot) => ({ slot, role: "data" as const }))] };
  }

  #call(reader: NodeReader, node: NodeMessage, slots: readonly number[]): Pick<Step, "inputs" | "run"> {
    const entry = OPERATORS[node.opType as string];
    checkInputs(reader, entry, node.inputs ?? []);
    if (reader.outputCount > entry.maxOutputs) reader.refuse(`having ${reader.outputCount} outputs`);
    const run = entry.prepare(reader);
    const constants = reader.constants.map((source) => this.#store(source, labelOf(node)));
    const inputs = [...slots, ...constants].map((slot, index) => ({ slot, role: entry.inputs[index]?.role ?? "data" }));
    return { run, inputs };
  }

  #addNode(node: NodeMessage, scope: Scope): void {
    const { opType = "", domain, inputs = [], outputs = [] } = node;
    const label = labelOf(node);
    const slots = inputs.map((name) => (name === "" ? ABSENT : this.#lookUp(scope, name, `the ${label}`)));
    if (!isStandardDomain(domain) || !(opType === "If" || Object.hasOwn(OPERATORS, opType))) {
      this.#refusals.add(`the operator ${describe(isStandardDomain(domain) ? opType : `${domain}.${opType}`)}`, label);
      for (const name of outputs) this.define(scope, name);
      return;
    }
    const reader = new NodeReader(node, this.#dialect);
    const call = opType === "If" ? this.#branch(reader, slots, scope) : this.#call(reader, node, slots);
    for (const what of reader.refusals()) this.#refusals.add(what, label);
    const results = outputs.map((name) => this.define(scope, name));
    this.steps.push({ ...call, label, opType, outputs: results, guards: scope.guards });
  }

  /** Adds the steps that compute `wanted`, and gives their slots. */
  addGraph(graph: GraphMessage, wanted: readonly string[], scope: Scope): number[] {
    for (const node of neededNodes(graph, wanted)) this.#addNode(node, scope);
    return wanted.map((name) => this.#lookUp(scope, name, "an output"));
  }
}

/** The program that computes the values `outputs` from `inputs`. What it cannot do goes into `refusals`. */
export function buildProgram(
  graph: GraphMessage,
  { dialect, inputs, outputs }: { dialect: Dialect; inputs: readonly string[]; outputs: readonly string[] },
  refusals: Refusals,
): Program {
  const builder = new ProgramBuilder(dialect, refusals);
  const scope = openScope(graph, []);
  const inputSlots = inputs.map((name) => builder.define(scope, name));
  const outputSlots = builder.addGraph(graph, outputs, scope);
  const { slotCount, stored, steps } = builder;
  return { slotCount, stored, steps, inputs: inputSlots, outputs: outputSlots };
}
