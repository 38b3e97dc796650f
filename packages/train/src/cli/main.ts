// The command `x`. What does the work is loaded only once the command line is known to be right.

import { Command } from "commander";
import { addPredictOptions, addTrainOptions, inFlags } from "./options.js";

const program = new Command("x").description(
  "Trains a network on a table or a folder of images, and predicts with it.",
);

addTrainOptions(program.command("train"))
  .description("train a network, and write model.onnx and report.html")
  .argument("<data>", "a CSV file, or a folder with one subfolder of images a class")
  .action(async (data, options) => (await import("./train.js")).train(data, options));

addPredictOptions(program.command("predict"))
  .description("print predictions as CSV")
  .argument("<model>", "the model.onnx that x train wrote")
  .argument("<data...>", "a CSV file, or images and folders of them")
  .action(async (model, data, options) => (await import("./predict.js")).predict(model, data, options));

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});
process.removeAllListeners("warning").on("warning", ({ message }) => console.error(`warning: ${inFlags(message)}`));

try {
  await program.parseAsync();
} catch (error) {
  console.error(`error: ${inFlags(error instanceof Error ? error.message : String(error))}`);
  process.exitCode = 1;
}
