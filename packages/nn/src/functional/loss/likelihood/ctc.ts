import { arange, cat, stack, Tensor, tensor, where } from "@x/core";
import {
  apply,
  checkFloating,
  checkInteger,
  checkIntegers,
  checkRange,
  defineOp,
  filledLike,
  formatShape,
  inFullPrecision,
} from "@x/core/internal";
import { checkIndices, checkIntegral, checkRank } from "../../../checks.js";
import { optionReader } from "../../../options.js";
import { pad } from "../../indexing/padding.js";
import { checkReduction, type ReductionOptions, reduceLoss } from "../reduction.js";

/** The options of `ctcLoss`. Its mean first divides each loss by the length of its target. */
export interface CTCLossOptions extends ReductionOptions {
  /** The class that stands for no label. Default 0. */
  blank?: number;
  /** Gives 0 rather than infinity for a target that its input is too short to spell. Default false. */
  zeroInfinity?: boolean;
}

/** One length for each sequence. */
export type Lengths = Tensor | number | readonly number[];

/** The reader that the loss shares with its module. */
export const readCtc = optionReader<CTCLossOptions>(
  { reduction: "mean", blank: 0, zeroInfinity: false },
  (op, { reduction, blank }) => {
    checkReduction(op, reduction);
    checkInteger(op, "blank", blank, 0);
  },
);

/** Stands for ln 0, since sums of −∞ have no gradient but NaN. */
const IMPOSSIBLE = -1e30;

function readLengths(op: string, name: string, given: Lengths, count: number, most: number): number[] {
  const list = given instanceof Tensor ? checkIntegral(op, name, given).flatten().toArray() : [given].flat();
  const lengths = checkIntegers(op, name, list).map((length) => checkRange(op, `each of ${name}`, length, 0, most));
  if (lengths.length === count) return lengths;
  throw new RangeError(`${op}: expected ${count} ${name}, got ${lengths.length}`);
}

const longest = (lengths: number[]): number => lengths.reduce((most, length) => Math.max(most, length), 0);

function columnOf(lengths: number[], like: Tensor): Tensor {
  return tensor(lengths, { dtype: "int64", shape: [lengths.length, 1], device: like.device });
}

/** The losses, with a gradient of NaN for the steps of sequences whose loss is infinite, so that it is noticed. */
const undefinedGradientOp = defineOp<[losses: Tensor, logProbs: Tensor, isUndefined: Tensor]>({
  name: "ctcLoss",
  decompose: ([losses]) => [losses.clone()],
  saves: () => ({ inputs: [false, false, true] }),
  gradient: ([grad], { inputs: [, , isUndefined], edges }) => [
    grad,
    filledLike(grad, 0, []).maskedFill(isUndefined, NaN).expand(edges[1].shape),
  ],
});

/** The labels as [N, longest], with blanks after the end of each. */
function paddedLabels(op: string, targets: Tensor, lengths: number[], counts: Tensor, blank: number): Tensor {
  const width = longest(lengths);
  const isLabel = arange(width, { device: targets.device }).lt(counts);
  const total = lengths.reduce((sum, length) => sum + length, 0);
  if (targets.shape[0] !== (targets.ndim === 2 ? lengths.length : total)) {
    throw new RangeError(
      `${op}: expected targets of ${lengths.length} rows, or all ${total} labels in a vector, got ${formatShape(targets.shape)}`,
    );
  }
  if (targets.ndim === 2) return where(isLabel, targets.narrow(1, 0, width), blank);
  return filledLike(targets, blank, isLabel.shape).maskedScatter(isLabel, targets);
}

/**
 * The forward algorithm: ln of the probability of being in each state after a sequence's last step. The states are the
 * labels with a blank before, between and after them.
 */
function finalStates(logProbs: Tensor, labels: Tensor, isRunning: Tensor, blank: number): Tensor {
  const [time, batch] = isRunning.shape;
  const states = pad(stack([filledLike(labels, blank), labels], 2).flatten(1), [0, 1], { value: blank });
  const count = states.shape[1];
  // A path may skip the blank between two labels only if they differ.
  const cannotSkip = states.eq(pad(states, [2, 0], { value: blank }).narrow(1, 0, count));
  const skipCosts = filledLike(logProbs, 0, []).maskedFill(cannotSkip, IMPOSSIBLE);
  const nowhere = filledLike(logProbs, IMPOSSIBLE, [batch, 2]);
  const emissions = logProbs.gather(2, states.expand([time, batch, count])).clamp({ min: IMPOSSIBLE });
  const start = pad(filledLike(logProbs, 0, [batch, 1]), [0, count - 1], { value: IMPOSSIBLE });
  return emissions.unbind(0).reduce((before, emitted, step) => {
    const shifted = cat([nowhere, before], 1);
    const arrived = before.logaddexp(shifted.narrow(1, 1, count)).logaddexp(shifted.narrow(1, 0, count).add(skipCosts));
    return where(isRunning.select(0, step), arrived.add(emitted), before);
  }, start);
}

/**
 * Connectionist temporal classification: −ln of the total probability of all the ways in which log-probabilities
 * [T, N, C] spell their target. The targets are the padded rows of [N, S], or follow each other in one vector. One
 * sequence may come as [T, C].
 */
export function ctcLoss(
  logProbs: Tensor,
  targets: Tensor,
  inputLengths: Lengths,
  targetLengths: Lengths,
  options?: CTCLossOptions,
): Tensor {
  const op = "ctcLoss";
  const { reduction, blank, zeroInfinity } = readCtc(op, options);
  const isSingle = checkRank(op, "logProbs", checkFloating(op, logProbs, "logProbs"), 2, 3).ndim === 2;
  const given = checkRank(op, "the targets", checkIntegral(op, "the targets", targets), 1, 2).to(logProbs.device);
  const listed = isSingle && given.ndim === 1 ? given.unsqueeze(0) : given;
  return inFullPrecision(isSingle ? logProbs.unsqueeze(1) : logProbs, (wide) => {
    const [time, batch, classes] = wide.shape;
    checkRange(op, "blank", blank, 0, classes - 1);
    const lengths = readLengths(op, "targetLengths", targetLengths, batch, listed.shape[listed.ndim - 1]);
    const counts = columnOf(lengths, wide);
    const labels = checkIndices(op, "the targets", paddedLabels(op, listed, lengths, counts, blank), classes);
    const steps = readLengths(op, "inputLengths", inputLengths, batch, time);
    const isRunning = arange(time, { device: wide.device }).view([time, 1, 1]).lt(columnOf(steps, wide));
    const final = finalStates(wide, labels, isRunning.narrow(0, 0, longest(steps)), blank);
    // A path ends on the last label, or on the blank after it.
    const ends = counts.mul(2).add(arange(2, { device: wide.device }));
    const losses = pad(final, [1, 0], { value: IMPOSSIBLE }).gather(1, ends).logsumexp(1).neg();
    const isInfinite = losses.gt(-IMPOSSIBLE / 2);
    const [finished] = zeroInfinity
      ? [losses.maskedFill(isInfinite, 0)]
      : apply(undefinedGradientOp, [
          losses.maskedFill(isInfinite, Infinity),
          wide,
          isRunning.logicalAnd(isInfinite.unsqueeze(1)),
        ]);
    const scaled = reduction === "mean" ? finished.div(counts.flatten().clamp({ min: 1 })) : finished;
    return reduceLoss(op, isSingle ? scaled.squeeze(0) : scaled, reduction);
  });
}
