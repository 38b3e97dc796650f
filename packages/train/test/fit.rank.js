import { join } from "node:path";
import { manualSeed } from "@x/core";
import { rank } from "@x/core/distributed";
import { Linear } from "@x/nn";
import { fit } from "@x/train";
import { abortingAt, classes, stateful } from "./problems.js";

manualSeed(0);
// The last batches have one sample, so a rank's part is empty.
const [data, validation, model] = [classes(21), classes(11), new Linear(3, 3)];
const options = { epochs: 2, batchSize: 10, learningRate: 0.1, progress: false };
const { epochs } = await fit(model, data, { ...options, validation, classWeights: "balanced" });

async function trainStateful(more) {
  const problem = stateful();
  await fit(problem.model, problem.data, { ...options, validation: problem.validation, ...more });
  return Object.values(problem.model.stateDict()).map((values) => values.toArray());
}
const checkpoint = join(process.argv[2], "checkpoint.safetensors");
const unbroken = await trainStateful({});
await trainStateful({ checkpoint, ...(rank() === 1 && abortingAt(6)) });
const resumed = await trainStateful({ checkpoint, resume: true });

export default { weights: model.weight.flatten().toArray(), validation: epochs[1].validation, unbroken, resumed };
