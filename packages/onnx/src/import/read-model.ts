import { Tensor } from "@x/core";
import { describe, nearestName } from "@x/core/internal";
import { decodeModel } from "../wire/decode.js";
import type { GraphMessage, ModelMessage, TensorMessage } from "../wire/messages.js";
import { type ModelFile, readTensors } from "../wire/read-tensors.js";
import { analyse } from "./analysis.js";
import { buildProgram, isStandardDomain } from "./build-program.js";
import { declareInput, type OnnxInput } from "./declarations.js";
import { markHostValue } from "./host-values.js";
import { createModel, type OnnxModel, type OnnxNode } from "./model.js";
import { namesOf } from "./order.js";
import type { Program } from "./program.js";
import { Refusals } from "./refusals.js";
import { fixedBatchSize } from "./split-batch.js";
import { sortStored } from "./state.js";

const OLDEST_OPSET = 7;
const NEWEST_OPSET = 28;

function readOpset({ opsets = [], graph }: ModelMessage): number {
  if (opsets.length === 0) throw new Error("the file is cut short or damaged: it names no operator set");
  const standard = opsets.find(({ domain }) => isStandardDomain(domain));
  // A model of other domains alone gets the list of their operators.
  if (!standard && !graph?.nodes?.some(({ domain }) => isStandardDomain(domain))) return NEWEST_OPSET;
  const version = standard?.version ?? 0;
  // ONNX labels a model with the oldest set in which its operators last changed, and Not has never changed.
  const isTimeless = version > 0 && version < OLDEST_OPSET && graph?.nodes?.every(({ opType }) => opType === "Not");
  if (isTimeless || (version >= OLDEST_OPSET && version <= NEWEST_OPSET)) return version;
  throw new RangeError(`operator set ${version} is not supported; expected ${OLDEST_OPSET} to ${NEWEST_OPSET}`);
}

function declareInputs(graph: GraphMessage, refusals: Refusals): OnnxInput[] {
  // Older files list their initializers among the inputs.
  const initializers = new Set(namesOf(graph.initializers));
  const inputs = (graph.inputs ?? []).filter(({ name = "" }) => !initializers.has(name));
  const names = new Set(namesOf(inputs));
  if (names.size < inputs.length || names.has("")) throw new Error("each input must have a name of its own");
  return inputs.map((input) => declareInput(input, refusals));
}

function listNodes({ nodes = [] }: GraphMessage): OnnxNode[] {
  return nodes.map(({ name = "", opType = "", inputs = [], outputs = [] }) => ({ name, opType, inputs, outputs }));
}

function checkWanted(wanted: readonly string[], nodes: readonly OnnxNode[]): void {
  const known = nodes.flatMap(({ outputs }) => outputs);
  const unknown = wanted.find((name) => !name || !known.includes(name));
  if (unknown === undefined) return;
  const nearest = nearestName(unknown, known);
  throw new RangeError(`no node has the output ${describe(unknown)}${nearest ? `; did you mean "${nearest}"?` : ""}`);
}

async function readStored(file: ModelFile, { stored }: Program): Promise<Tensor[]> {
  const sources = stored.map(({ source }) => source);
  const messages = sources.filter((source): source is TensorMessage => !(source instanceof Tensor));
  const read = (await readTensors(file, messages)).values();
  return sources.map((source) => (source instanceof Tensor ? source : (read.next().value as Tensor)));
}

/** Reads the model in a file. Its tensors are read last, once all else is known to be in order. */
export async function readModel(
  file: ModelFile,
  options: { outputs: readonly string[] | undefined; splitBatch: boolean },
): Promise<OnnxModel<Tensor | Tensor[]>> {
  const message = await decodeModel(file.file, file.tools);
  const { graph, metadata = [] } = message;
  if (!graph?.outputs) throw new Error("the file is damaged, or is not an ONNX model: it has no graph with outputs");
  const dialect = { opset: readOpset(message), isFromPyTorch: message.producerName === "pytorch" };
  const nodes = listNodes(graph);
  if (options.outputs) checkWanted(options.outputs, nodes);

  const refusals = new Refusals();
  const inputs = declareInputs(graph, refusals);
  const inputNames = namesOf(inputs);
  const outputNames = options.outputs ?? namesOf(graph.outputs);
  const program = buildProgram(graph, { dialect, inputs: inputNames, outputs: outputNames }, refusals);
  refusals.throwIfAny();
  const partSize = options.splitBatch ? fixedBatchSize(inputs) : null;

  const analysis = analyse(program);
  const { state, constants } = sortStored(program, analysis, await readStored(file, program), dialect);
  for (const [slot, constant] of constants) constants.set(slot, markHostValue(constant.to("cpu")));
  const entries = Object.fromEntries(metadata.map(({ key = "", value = "" }) => [key, value]));
  const description = { inputs, inputNames, outputNames, nodes, metadata: entries };
  return createModel({ description, program, analysis, state, constants, partSize });
}
