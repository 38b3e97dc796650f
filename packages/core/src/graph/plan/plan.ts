import { cpuBackend } from "../../device/backend.js";
import { logAllocations, madeFromNowOn } from "../../device/storage.js";
import { withGradMode } from "../../dispatch/grad-mode.js";
import { copyOf } from "../../dispatch/operands.js";
import type { Tensor } from "../../tensor/tensor.js";
import { allocate } from "../../tensor/tensor.js";
import type { ConstantStore } from "../constant-store.js";
import { ConstantLoan } from "../constant-store.js";
import type { Graph } from "../graph.js";
import { optimize } from "../passes/optimize.js";
import { replay } from "../replay.js";
import type { Arena } from "./arena.js";
import { capture } from "./capture.js";
import { explainProgram, explainReplay } from "./explain.js";
import { ownedResults } from "./ownership.js";
import type { Program } from "./program.js";
import { assemble } from "./program.js";

/** The program of a graph, or why it has none. */
function programOf(graph: Graph, loan: ConstantLoan): Program | string {
  const values = [...graph.inputs, ...graph.constants.keys(), ...graph.nodes.flatMap(({ outputs }) => outputs)];
  const elsewhere = values.find(({ backend }) => backend.device !== "cpu");
  if (elsewhere) return `a tensor is on ${elsewhere.backend.device}`;
  const captured = capture(graph);
  return typeof captured === "string"
    ? `${captured} passes values through JavaScript`
    : assemble(graph, captured, loan);
}

/** A traced graph, ready to run on inputs of its shapes. Its results have memory of their own. */
export class Plan {
  readonly #loan: ConstantLoan;
  readonly #graph: Graph;
  readonly #program: Program | string;
  /** Its owner, and each run in the background. */
  #users = 1;

  constructor(traced: Graph, store: ConstantStore) {
    this.#loan = new ConstantLoan(store);
    // Its tensors outlive any caller that frees the temporaries of a step.
    const lasting = <Result>(build: () => Result): Result => logAllocations(null, () => withGradMode(false, build));
    try {
      this.#graph = lasting(() => optimize(traced, this.#loan));
      this.#program = lasting(() => programOf(this.#graph, this.#loan));
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** Runs it on this thread. */
  run(inputs: readonly Tensor[], arena: Arena): Tensor[] {
    const program = this.#program;
    if (typeof program === "string") return this.#replay(inputs);
    const dense = inputs.map((input) => (input.offset === 0 && input.isContiguous() ? input : copyOf(input)));
    const outputs = this.#bind(program, dense, arena);
    return cpuBackend().addon.runPlan(program.calls, program.handles) ? outputs : this.#replay(dense);
  }

  /** Runs it on the addon's thread, on copies of the inputs that are taken now. */
  async start(inputs: readonly Tensor[], arena: Arena): Promise<Tensor[]> {
    const program = this.#program;
    if (typeof program === "string") return this.#replay(inputs);
    const copies = logAllocations(null, () => inputs.map((input) => copyOf(input)));
    const outputs = logAllocations(null, () => this.#bind(program, copies, arena));
    this.#users++;
    try {
      if (await cpuBackend().addon.startPlan(program.calls, program.handles)) {
        for (const copy of copies) copy.dispose();
        return outputs;
      }
      return this.#replay(copies);
    } finally {
      this.release();
    }
  }

  /** Its steps and its memory, as a table. */
  explain(): string {
    const program = this.#program;
    const { bytes } = this.#loan;
    return typeof program === "string" ? explainReplay(this.#graph, program, bytes) : explainProgram(program, bytes);
  }

  /** Frees its constants, once no run needs them. */
  release(): void {
    if (--this.#users === 0) this.#loan.end();
  }

  /** Makes the outputs, and fills the program's slots for one run. */
  #bind({ handles, arenaBytes }: Program, inputs: readonly Tensor[], arena: Arena): Tensor[] {
    const backend = cpuBackend();
    const outputs = this.#graph.outputs.map(({ shape, dtype }) => allocate(shape, dtype, backend));
    let slot = 0;
    handles[slot++] = arena.reserve(backend, arenaBytes).handle;
    for (const { storage } of inputs) handles[slot++] = storage.handle;
    for (const { storage } of outputs) handles[slot++] = storage.handle;
    return outputs;
  }

  /** A program also ends here if a kernel counted something, such as bad indices: its operation knows what to say. */
  #replay(inputs: readonly Tensor[]): Tensor[] {
    const isNew = madeFromNowOn();
    return withGradMode(false, () => ownedResults(replay(this.#graph, inputs), isNew));
  }
}
