import { noGrad, type Tensor } from "@x/core";
import { type Model, type OpCall, placeTensors, replay, takeTensors, trace, whileExporting } from "@x/core/internal";
import { Module } from "@x/nn";
import type { GraphMessage, ModelMessage } from "../wire/messages.js";
import { buildGraph } from "./build-graph.js";
import { givesResults } from "./confirm.js";
import { type DynamicAxes, readFreeDimensions } from "./free-dimensions.js";
import { readNames, StateNames } from "./names.js";
import { RULES } from "./operators/index.js";
import { notFree, probe } from "./probing.js";

/** The oldest operator set that has all that the rules write, and the version of the format that came with it. */
const OPSET = 18;
const IR_VERSION = 8;

/** The options of an export, with their defaults filled in. */
export interface ExportSettings {
  readonly inputNames: readonly string[] | undefined;
  readonly outputNames: readonly string[] | undefined;
  readonly batchDim: number | null;
  readonly dynamicAxes: DynamicAxes;
  readonly metadata: Readonly<Record<string, string>>;
}

function keepsWhole(call: OpCall): boolean {
  return Object.hasOwn(RULES, call.op.name) && (RULES[call.op.name].suits?.(call) ?? true);
}

function inEvaluationMode<Result>(model: unknown, body: () => Result): Result {
  if (!(model instanceof Module)) return body();
  const modes = model.modules().map((module) => ({ module, training: module.training }));
  model.eval();
  try {
    return body();
  } finally {
    // Parents come first, so each child has the last word on its own mode.
    for (const { module, training } of modes) if (module.training !== training) module.train(training);
  }
}

function graphOf(op: string, model: Model, exampleInputs: unknown, settings: ExportSettings): GraphMessage {
  const examples: Tensor[] = [];
  const nesting = takeTensors(
    `${op}: each example input`,
    Array.isArray(exampleInputs) ? exampleInputs : [exampleInputs],
    examples,
  );
  if (examples.length === 0) throw new TypeError(`${op}: the example inputs must hold at least one tensor`);
  const inputNames = readNames(op, "input", settings.inputNames, nesting);
  const free = readFreeDimensions(op, examples, inputNames, settings);

  const traceOn = (inputs: readonly Tensor[]) =>
    trace(op, model, placeTensors(nesting, inputs) as unknown[], { keepsWhole });
  const probes = probe(op, traceOn, examples, free);
  const outputNames = readNames(op, "output", settings.outputNames, probes.example.nesting);
  const graph = buildGraph(op, probes, free, { inputNames, outputNames, state: new StateNames(model) });
  if (probes.includesExample || givesResults(graph, OPSET, examples, replay(probes.example, examples))) return graph;
  const { name, size } = free.find(({ size }, index) => size !== probes.sizes[0][index]) ?? free[0];
  throw notFree(op, name, `the model computes something else at size ${size} than at other sizes`);
}

/** The message for a model as it is now. */
export function buildModel(op: string, model: Model, exampleInputs: unknown, settings: ExportSettings): ModelMessage {
  return {
    irVersion: IR_VERSION,
    producerName: "x",
    graph: inEvaluationMode(model, () =>
      noGrad(() => whileExporting(() => graphOf(op, model, exampleInputs, settings))),
    ),
    opsets: [{ domain: "", version: OPSET }],
    metadata: Object.entries(settings.metadata).map(([key, value]) => ({ key, value })),
  };
}
