// Exports a Forward-Forward classifier, with a page that runs it in a browser through ONNX Runtime.

import { join } from "node:path";
import { loadDataset } from "@x/core/data";
import { FFDataProcessor, FFLinear, FFNet, FFSuite, loadModel, TryAllClasses } from "@x/ff";
import { exportOnnx } from "@x/onnx";
import { percent } from "@x/train/report";
import { serveSite, writeSite } from "./browser/site.js";
import { integer, parseOptions } from "./shared/command-line.js";
import { imageOptions } from "./shared/data-options.js";
import { SYMBA } from "./shared/ff/recipes.js";
import { datasetSource, startRun, trainingOptions } from "./shared/options.js";

const UNITS = 200;
const SHOWN_IMAGES = 24;

const options = parseOptions(
  "Trains a Forward-Forward classifier of images, and exports it with a page that runs it.",
  {
    ...trainingOptions({ epochs: 10, batchSize: 128 }),
    ...imageOptions(),
    serve: integer("then serves the page on this port of 127.0.0.1; 0 takes a free one", undefined, 0),
  },
);
startRun(options);

const dataset = await loadDataset(datasetSource(options.dataset), { size: options.size });
const data = new FFDataProcessor(dataset, { batchSize: options.batchSize, use: options.use });
const { features, outputClasses } = data;
const { lossThreshold, lr, loss, normalize, labelScale, schedule } = SYMBA;
const layers = [features + outputClasses, UNITS].map(
  (inputs) => new FFLinear(inputs, UNITS, lossThreshold, lr, { loss, normalize }),
);
const net = new FFNet(layers, { outputClasses, labelScale });
const suite = new FFSuite(net, new TryAllClasses(net, outputClasses), data);
await suite.train(options.epochs, { schedule });
console.log(`Test accuracy: ${percent((await suite.evaluate("test")).accuracy)}`);

// A loaded predictor has the input scaling and the probe built in, so the ONNX model takes the bytes of images.
const checkpoint = join(options.out, "model.safetensors");
await suite.save(checkpoint);
const { scores, classes } = await loadModel(checkpoint);
const [images, labels] = [dataset.test.inputs, dataset.test.targets].map((all) => all.slice(0, { stop: SHOWN_IMAGES }));
const site = join(options.out, "site");
await exportOnnx(join(site, "model.onnx"), scores, images, { inputNames: ["images"], outputNames: ["scores"] });
await writeSite(site, { classes, images, labels });

if (options.serve === undefined)
  console.log(`Serve the folder ${site} with any web server, or run again with --serve 8080`);
else console.log(`Open ${await serveSite(site, options.serve)} and stop with Ctrl-C`);
