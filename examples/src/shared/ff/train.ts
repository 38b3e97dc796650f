import { existsSync } from "node:fs";
import { copyFile } from "node:fs/promises";
import { join } from "node:path";
import { onRankZero } from "@x/core/distributed";
import type { EpochRecord, Suite } from "@x/ff";
import { Progress } from "@x/train";
import { duration, percent } from "@x/train/report";
import { log } from "../log.js";
import type { Run } from "./options.js";
import { writeReport } from "./report.js";

const INTERRUPTED_EXIT_CODE = 130;

function describeEpoch(history: readonly EpochRecord[], epochs: number): string {
  const { loss, validationAccuracy, seconds } = history[history.length - 1];
  const accuracy = validationAccuracy === null ? "" : `, validation accuracy ${percent(validationAccuracy)}`;
  return `epoch ${history.length}/${epochs}: loss ${loss.toFixed(4)}${accuracy}, ${duration(seconds)}`;
}

/** Trains with a checkpoint after each epoch and on Ctrl-C. Returns whether it got to the end. */
async function train(suite: Suite, { recipe: { epochs, schedule } }: Run, checkpoint: string): Promise<boolean> {
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  let saved = suite.history.length;
  const batches = suite.data.batchCount();
  const progress = new Progress("training", epochs * batches, { done: saved * batches });
  async function save(history: readonly EpochRecord[]): Promise<void> {
    await suite.save(checkpoint);
    if (history.length > saved) progress.log(describeEpoch(history, epochs));
    saved = history.length;
  }
  try {
    const history = await suite.train(epochs, {
      schedule,
      signal: interruption.signal,
      onEpoch: ({ history }) => history.length > saved && save(history),
      onBatch: ({ epoch, batch, loss }) =>
        progress.update(epoch * batches + batch, loss === null ? "" : `loss ${loss.toFixed(4)}`),
    });
    await save(history);
    return history.length >= epochs;
  } finally {
    progress.stop();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}

/** Loads the checkpoint into `suite`, or else keeps a copy of it. */
export async function openCheckpoint(
  suite: Suite,
  { checkpoint, out, resume }: Pick<Run, "checkpoint" | "out" | "resume">,
): Promise<void> {
  if (resume && !existsSync(checkpoint)) throw new Error(`there is no ${checkpoint} to resume; check --out`);
  if (resume) await suite.load(checkpoint);
  // A forgotten --resume should not cost a long training.
  else await onRankZero(() => existsSync(checkpoint) && copyFile(checkpoint, join(out, "previous.safetensors")));
}

/** Trains or resumes, scores the network, and saves the model and a report. */
export async function trainAndReport(suite: Suite, run: Run): Promise<void> {
  const [checkpoint, report] = [run.checkpoint, join(run.out, "report.html")];
  await openCheckpoint(suite, run);
  const { train: training, validation, test } = suite.data.sizes;
  log(`${run.title}: ${training} training, ${validation} validation and ${test} test samples`);

  if (!(await train(suite, run, checkpoint))) {
    log(`Stopped, and saved ${checkpoint}. To go on, run the same command with --resume.`);
    process.exitCode = INTERRUPTED_EXIT_CODE;
    return;
  }
  const split = run.skipTest ? "validation" : "test";
  const evaluation = await suite.evaluate(split);
  log(`${split} accuracy ${(100 * evaluation.accuracy).toFixed(2)}%`);
  await onRankZero(() => writeReport(report, run.title, suite, split, evaluation));
  log(`Saved ${checkpoint} and ${report}`);
}
