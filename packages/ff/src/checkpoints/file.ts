import { Generator, type GeneratorState, type Tensor } from "@x/core";
import { checkChoice, checkInteger, checkIntegers, countElements, isPlainObject, sameShape } from "@x/core/internal";
import { loadSafetensors, loadSafetensorsMetadata, type Source, saveSafetensors } from "@x/core/io";
import type { OptimizerStateDict } from "@x/nn/optim";
import type { ProcessorState } from "../data/processor.js";
import type { Progress } from "../suites/progress.js";
import { SCHEDULES } from "../suites/schedule.js";
import type { Blueprint } from "./blueprint.js";

const FORMAT = "@x/ff checkpoint";
const VERSION = 1;

/** The settings of the data, which a resumed run must share. */
export interface DataOutline {
  classes: readonly string[];
  columns: readonly string[] | null;
  sampleShape: readonly number[];
  sizes: Readonly<Record<string, number>>;
  batchSize: number;
  negativeGenerator: string;
  standardize: boolean;
}

/** What a checkpoint holds. */
export interface Checkpoint {
  network: Blueprint;
  weights: Record<string, Tensor>;
  optimizers: Record<string, OptimizerStateDict & { kind: string }>;
  data: DataOutline;
  processor: ProcessorState;
  defaultGenerator: GeneratorState;
  progress: Progress;
}

function prefixed(prefix: string, tensors: Readonly<Record<string, Tensor>>): [string, Tensor][] {
  return Object.entries(tensors).map(([key, tensor]) => [`${prefix}.${key}`, tensor]);
}

function under(prefix: string, tensors: Readonly<Record<string, Tensor>>): Record<string, Tensor> {
  const entries = Object.entries(tensors).filter(([key]) => key.startsWith(`${prefix}.`));
  return Object.fromEntries(entries.map(([key, tensor]) => [key.slice(prefix.length + 1), tensor]));
}

/** Writes the tensors under dotted names, and all else as JSON in the metadata. */
export function writeCheckpoint(path: string | URL, checkpoint: Checkpoint): Promise<void> {
  const { weights, optimizers, processor, ...rest } = checkpoint;
  const tensors = [
    ...prefixed("model", weights),
    ...prefixed("data", { ...processor.scaling, confusion: processor.confusion }),
    ...Object.entries(optimizers).flatMap(([key, { state }]) =>
      Object.entries(state).flatMap(([id, moments]) => prefixed(`optimizer.${key}.${id}`, moments)),
    ),
  ];
  const groups = Object.entries(optimizers).map(([key, { kind, param_groups }]) => [key, { kind, param_groups }]);
  const state = JSON.stringify({ ...rest, optimizers: Object.fromEntries(groups), dataGenerator: processor.generator });
  return saveSafetensors(path, Object.fromEntries(tensors), {
    metadata: { format: FORMAT, version: `${VERSION}`, state },
  });
}

/** Some files of version 1 give an `AdaptiveAvgPool2d` a `rank`, which is no argument of its constructor. */
function withoutStrayRank(_key: string, value: Partial<Blueprint> | null): unknown {
  if (value?.kind === "AdaptiveAvgPool2d") delete value.settings?.rank;
  return value;
}

function assemble(json: string, tensors: Record<string, Tensor>): Checkpoint {
  const { dataGenerator, ...parsed } = JSON.parse(json, withoutStrayRank);
  const { offset, factor, confusion } = under("data", tensors);
  const processor = { generator: dataGenerator, scaling: { offset, factor }, confusion };
  const checkpoint: Checkpoint = { ...parsed, weights: under("model", tensors), processor };
  for (const [key, optimizer] of Object.entries(checkpoint.optimizers)) {
    const ids = optimizer.param_groups.flatMap(({ params }) => params);
    const states = ids.map((id) => [id, under(`optimizer.${key}.${id}`, tensors)] as const);
    optimizer.state = Object.fromEntries(states.filter(([, moments]) => Object.keys(moments).length > 0));
  }
  return checkpoint;
}

/** Checks what no later step would before something has changed. */
function checkIntact({ network, data, processor, defaultGenerator, progress }: Checkpoint): void {
  const features = countElements(checkIntegers("data", "sampleShape", data.sampleShape, 1));
  const classes = checkInteger("data", "the number of classes", data.classes.length, 2);
  const { scaling, confusion, generator } = processor;
  const fits = (tensor: Tensor | undefined, ...shape: number[]): boolean => sameShape(tensor?.shape ?? [], shape);
  if (!fits(scaling.offset, features) || !fits(scaling.factor, features) || !fits(confusion, classes, classes)) {
    throw new Error("the input scaling or the confusion counts are missing");
  }
  for (const state of [generator, defaultGenerator]) new Generator(0).setState(state);
  checkChoice("progress", "schedule", progress.schedule, Object.keys(SCHEDULES));
  if (progress.current !== null) checkInteger("progress", "batches", progress.current.batches, 0);
  if (!Array.isArray(progress.history) || !isPlainObject(network)) throw new Error("a part is missing");
}

/** Reads what `writeCheckpoint` wrote, in this release or an earlier one. */
export async function readCheckpoint(op: string, source: Source): Promise<Checkpoint> {
  const name = source instanceof Uint8Array ? "the file" : String(source);
  const { format, version, state } = await loadSafetensorsMetadata(source);
  if (format !== FORMAT) throw new Error(`${op}: ${name} was not saved by a suite; read it with loadSafetensors`);
  if (version !== `${VERSION}`) {
    throw new Error(
      `${op}: ${name} has format version ${version}, and this release reads up to ${VERSION}; upgrade @x/ff`,
    );
  }
  const tensors = await loadSafetensors(source);
  try {
    const checkpoint = assemble(state, tensors);
    checkIntact(checkpoint);
    return checkpoint;
  } catch (cause) {
    throw new Error(`${op}: ${name} is damaged: ${(cause as Error).message}`, { cause });
  }
}
