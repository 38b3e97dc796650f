import { createHash } from "node:crypto";
import { relative } from "node:path";
import { cat, type Tensor, tensor } from "@x/core";
import { type AnyDataset, DataLoader, type ImageFiles, openImageFolder, RandomCrop, TensorDataset } from "@x/core/data";
import { countElements } from "@x/core/internal";
import type { Layer } from "@x/nn";
import type { Section } from "../../report/html.js";
import { pictures } from "../../report/pictures.js";
import type { TrainOptions } from "../options.js";
import { type Outcome, type Problem, TEST_SHARE, VALIDATION_SHARE, within } from "../problem.js";
import { applyStart, type Start } from "../start.js";
import { layerwiseNetwork, pretrainedNetwork, smallNetwork } from "./networks.js";

/** Larger images are scaled to this side, unless `--size` says otherwise. */
const LARGEST_SIDE = 64;
const SMALLEST_SIDE = 8;
const PRETRAINED_SIDE = 224;
/** The mean and the deviation of ImageNet's channels, which published checkpoints expect. */
const IMAGENET = { mean: [0.485, 0.456, 0.406], deviation: [0.229, 0.224, 0.225] };
const PLAIN = { mean: [0.5], deviation: [0.25] };
/** A split of up to this many levels is decoded once, and not in every epoch. */
const MAX_KEPT_LEVELS = 2 ** 27;
const SHOWN_IMAGES = 24;
const [SMALL, LAYERWISE] = ["a small convolutional network", "a convolutional Mono-Forward network"];

/** The folder, in the shape that the options, the checkpoint or its own images suggest. */
async function openFolder(path: string, options: TrainOptions, start: Start | undefined) {
  const { size, skipDamaged, maxPixels } = options;
  const common = {
    skipDamaged,
    maxPixels,
    testFraction: TEST_SHARE,
    depth: options.depth && (Number(options.depth) as 8 | 16),
  };
  if (start) {
    const [channels, ...sides] = (start.notes?.shape as number[] | undefined) ?? [3, PRETRAINED_SIDE, PRETRAINED_SIDE];
    return openImageFolder(path, { ...common, channels, size: size ?? sides });
  }
  const folder = await openImageFolder(path, { ...common, size });
  const [channels, ...sides] = folder.train.shape;
  if (size !== undefined || sides.every((side) => side >= SMALLEST_SIDE && side <= LARGEST_SIDE)) return folder;
  return openImageFolder(path, {
    ...common,
    channels,
    size: sides.map((side) => within(side, SMALLEST_SIDE, LARGEST_SIDE)),
  });
}

async function keptInMemory(files: ImageFiles): Promise<AnyDataset> {
  if (files.length * countElements(files.shape) > MAX_KEPT_LEVELS) return files;
  const batches: Tensor[][] = [];
  for await (const batch of new DataLoader(files, { batchSize: 32 })) batches.push(batch);
  if (batches.length === 0) throw new Error("too few of the images can be read");
  return new TensorDataset(...[0, 1].map((field) => cat(batches.map((batch) => batch[field]))));
}

function chooseNetwork(
  shape: readonly number[],
  classCount: number,
  { method }: TrainOptions,
  start: Start | undefined,
): { name: string; model: Layer } {
  const wasLayerwise = start?.notes?.network === LAYERWISE;
  if (start && wasLayerwise !== (method === "ff"))
    throw new Error(`${start.path} needs --method ${wasLayerwise ? "ff" : "backprop"}`);
  if (method === "ff") return { name: LAYERWISE, model: layerwiseNetwork(shape, classCount) };
  if (start && start.notes?.network !== SMALL) return pretrainedNetwork(start, classCount);
  return { name: SMALL, model: smallNetwork(shape, classCount) };
}

function normalizer({ mean, deviation }: typeof PLAIN, depth: number): (images: Tensor) => Tensor {
  const [center, spread] = [mean, deviation].map((shares) =>
    tensor(shares, { shape: [shares.length, 1, 1] }).mul(2 ** depth - 1),
  );
  return (images) => images.to("float32").sub(center).div(spread);
}

async function examplePictures(
  test: AnyDataset,
  classes: readonly string[],
  { outputs, targets }: Outcome,
): Promise<Section> {
  const names = (labels: Tensor): string[] => (labels.toArray() as number[]).map((label) => classes[label]);
  const [predicted, expected] = [names(outputs.argmax(1)), names(targets)];
  const step = Math.ceil(predicted.length / SHOWN_IMAGES);
  const isShown = (_: unknown, at: number): boolean => at % step === 0;
  const images: Tensor[] = [];
  let at = 0;
  // Files that are skipped have no prediction, so positions are counted as they were in scoring.
  for await (const [image] of new DataLoader(test)) if (isShown(image, at++)) images.push(image);
  const heading = {
    title: "Some test images",
    caption: "Each has its prediction. A mistake is marked, and has its true class too.",
  };
  return pictures({
    ...heading,
    kind: "photos",
    images: cat(images),
    labels: predicted.filter(isShown),
    trueLabels: expected.filter(isShown),
  });
}

/** The problem of telling which subfolder an image belongs in. */
export async function imagesProblem(path: string, options: TrainOptions, start: Start | undefined): Promise<Problem> {
  const { train, test, classes } = await openFolder(path, options, start);
  const [training, validation] = train.holdOut(VALIDATION_SHARE);
  if (classes.length < 2)
    throw new Error(`${path} has only the class ${classes[0]}; put each class in a subfolder of its own`);
  if (validation.length === 0 || test.length === 0)
    throw new Error(`${path} has too few images to hold some out for testing`);
  const { shape } = train;
  const [channels, height, width] = shape;
  const { name, model } = chooseNetwork(shape, classes.length, options, start);
  if (start) applyStart(model, start);
  const isPublished = name !== SMALL && name !== LAYERWISE;
  const depth = options.depth === "16" ? 16 : 8;
  const prepare = normalizer(isPublished ? IMAGENET : PLAIN, depth);
  // A flip would change the class of a digit or an arrow, so images are only shifted.
  const shift = new RandomCrop([height, width], { padding: Math.ceil(Math.min(height, width) / 16) });
  const splits = {
    training: await keptInMemory(training),
    validation: await keptInMemory(validation),
    test: await keptInMemory(test),
  };
  const files = train.paths.map((file) => relative(path, file));
  return {
    splits,
    trainingTargets: training.targets,
    classes,
    summary: `Predicting one of ${classes.length} classes from ${channels === 1 ? "grey" : "colour"} images of ${width} × ${height}.`,
    network: name,
    trained: model,
    served: model,
    recipe: {
      epochs: isPublished ? within(4000 / training.length, 3, 10) : within(60_000 / training.length, 6, 40),
      batchSize: within(training.length / 16, 8, isPublished ? 32 : 64),
      ...(name !== LAYERWISE && {
        learningRate: isPublished ? 5e-4 : 5e-3,
        classWeights: options.balance ? "balanced" : undefined,
      }),
      augment: (images) => (images.shape[0] > 0 ? shift.forward(images.to("float32")) : images),
      prepare,
      // The rate falls until the last epoch, so this only picks the best one.
      earlyStopping: { patience: Number.MAX_SAFE_INTEGER },
    },
    predictor: { imageShape: shape, depth, prepare, classes, label: "class" },
    notes: { shape, depth, files: { sha256: createHash("sha256").update(JSON.stringify(files)).digest("hex") } },
    sections: async (outcome) => [await examplePictures(splits.test, classes, outcome)],
  };
}
