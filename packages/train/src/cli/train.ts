import { existsSync } from "node:fs";
import { copyFile, mkdir, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { manualSeed } from "@x/core";
import { onRankZero, rank } from "@x/core/distributed";
import { fit } from "../fit/fit.js";
import type { History } from "../fit/history.js";
import { savePredictor } from "../predictor/save.js";
import { saveReport } from "../report/page.js";
import { trainingSections } from "../report/training.js";
import { imagesProblem } from "./images/problem.js";
import { checkOptionsSuit, type TrainOptions } from "./options.js";
import type { Problem } from "./problem.js";
import { judge, predictTest } from "./scoring.js";
import { loadStart } from "./start.js";
import { tableProblem } from "./tables/problem.js";

const INTERRUPTED_EXIT_CODE = 130;

function say(line: string): void {
  if (rank() === 0) console.log(line);
}

async function readProblem(path: string, options: TrainOptions): Promise<Problem> {
  if (!existsSync(path)) throw new Error(`there is no file or folder ${path}`);
  const isFolder = (await stat(path)).isDirectory();
  checkOptionsSuit(isFolder ? "images" : "table", options);
  if (options.balance && options.method === "ff") throw new Error("--balance needs --method backprop");
  const start = options.from === undefined ? undefined : await loadStart(options.from);
  manualSeed(options.seed);
  return (isFolder ? imagesProblem : tableProblem)(path, options, start);
}

async function writeResults(
  path: string,
  problem: Problem,
  history: History,
  { out, method, seed, from }: TrainOptions,
): Promise<void> {
  const [modelPath, reportPath] = [join(out, "model.onnx"), join(out, "report.html")];
  await onRankZero(() => savePredictor(modelPath, problem.served, problem.predictor));
  // Metrics are merged over the ranks, so every rank scores the test samples.
  const outcome = await predictTest(problem);
  const { guess, figures, sections } = judge(problem, outcome);
  for (const { name, score, baseline } of figures) say(`Test ${name} ${score}; baseline (${guess}) ${baseline}`);
  const settings = {
    network: problem.network,
    method,
    seed,
    ...(from && { "started from": from }),
    "test samples": outcome.targets.numel(),
  };
  const report = {
    title: `Predicting ${problem.predictor.label} from ${basename(resolve(path))}`,
    summary: `The scores are of ${outcome.targets.numel()} samples that the network never saw. The baseline predicts ${guess}.`,
    figures: Object.fromEntries(
      figures.flatMap(({ name, score, baseline }) => [
        [`test ${name}`, score],
        [`baseline ${name}`, baseline],
      ]),
    ),
    sections: [...trainingSections(history, settings), ...sections, ...(await problem.sections(outcome))],
  };
  await onRankZero(() => saveReport(reportPath, report));
  say(`Saved ${modelPath} and ${reportPath}`);
}

/** The command `x train`. */
export async function train(path: string, options: TrainOptions): Promise<void> {
  const { out, resume = false, method, seed, balance = false } = options;
  const checkpoint = join(out, "checkpoint.safetensors");
  if (resume && !existsSync(checkpoint)) throw new Error(`there is no ${checkpoint} to resume; check --out`);
  const problem = await readProblem(path, options);
  const { splits, recipe, network, classes } = problem;
  say(problem.summary);
  say(
    `Training ${network} on ${splits.training.length} samples, with ${splits.validation.length} for validation and ${splits.test.length} for the test.`,
  );
  await onRankZero(async () => {
    await mkdir(out, { recursive: true });
    // A forgotten --resume should not cost a long training.
    if (!resume && existsSync(checkpoint)) await copyFile(checkpoint, join(out, "previous.safetensors"));
  });
  const history = await fit(problem.trained, splits.training, {
    ...recipe,
    epochs: options.epochs ?? recipe.epochs,
    batchSize: options.batchSize ?? recipe.batchSize,
    validation: splits.validation,
    checkpoint,
    resume,
    notes: { method, seed, balance, network, classes, ...problem.notes },
  });
  if (history.outcome === "interrupted") {
    say(`Stopped, and saved ${checkpoint}. To go on, run the same command with --resume.`);
    process.exitCode = INTERRUPTED_EXIT_CODE;
    return;
  }
  if (recipe.earlyStopping) say(`Keeping epoch ${history.keptEpoch}, which had the lowest validation loss.`);
  problem.finish?.();
  await writeResults(path, problem, history, options);
}
