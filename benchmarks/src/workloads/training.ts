import { rand, randint } from "@x/core";
import { DataLoader, TensorDataset } from "@x/core/data";
import { pytorch, type Workload } from "../harness/workload.js";
import { perceptron, trainer } from "../shared/training.js";

const SAMPLES = 12_800;

export default [
  {
    name: "train/epoch",
    title: "epoch of 784→256→10 with its data loading, 12,800 images",
    // The two sides shuffle differently, so their mean losses are only close.
    peers: [pytorch("training.epoch", { target: 0.8, tolerance: 0.02 })],
    setup() {
      const model = perceptron(784, 256);
      const targets = randint(0, 10, [SAMPLES]);
      // Each class has a faint pattern under the noise, so that the loss depends on the learning.
      const patterns = rand([10, 1, 28, 28]).mul(24).indexSelect(0, targets);
      const images = rand(patterns.shape).mul(230).add(patterns).to("uint8");
      const loader = new DataLoader(new TensorDataset(images, targets), { batchSize: 128, shuffle: true });
      const step = trainer(model);
      return {
        inputs: { state: model.stateDict(), images, targets },
        run() {
          let total = 0;
          for (const [x, y] of loader) total += step(x.div(255).sub(0.5), y);
          return total / loader.length;
        },
      };
    },
  },
] satisfies Workload[];
