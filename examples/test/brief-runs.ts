/**
 * Arguments that make an example end within seconds. One that is not listed gets `--epochs 1 --use 0.02`, as far as it
 * has those options. `{out}` stands for a folder that all runs share, with a subfolder named after each example.
 */
export const BRIEF_RUNS: Record<string, { args: string[]; after?: string }> = {
  "conformal-3-depth": { args: ["--depth", "1,2", "--batch_size", "2", "--num_inferences", "1"] },
  "conformal-4-batch-size": { args: ["--batch_size", "2,20", "--num_inferences", "1"] },
  "point-clouds": { args: ["--epochs", "1", "--clouds", "20", "--points", "200"] },
  "serve-classifier": { args: ["--port", "0", "--try", "test-fixtures/images/rgb.png"] },
  // These have their accuracy tested.
  "char-gpt": { args: "--steps 60 --context 16 --head-size 8 --layers 2 --generate 30".split(" ") },
  "lstm-adding": { args: ["--steps", "300", "--longest", "8"] },
  "onnx-fine-tune": { args: ["--epochs", "1"] },
  "physics-informed": { args: [] },
  "quick-start": { args: [] },
  segmentation: { args: [] },
  lenet: { args: ["--epochs", "1"] },
  "ff-predict": { args: ["{out}/ff-mono/model.safetensors", "test-fixtures/images/rgb.png"], after: "ff-mono" },
};
