import type { Tensor } from "@x/core";
import { apply, checkChoice, checkFloating, defineOp, inFullPrecision, requireAll } from "@x/core/internal";
import { checkBroadcastsTo, checkShapeIs } from "../../checks.js";
import { optionReader } from "../../options.js";
import { logsigmoid } from "../elementwise/activations.js";
import { checkWeightedLoss, type Reduction, type ReductionOptions, reduceLoss } from "./reduction.js";

/** The options of `binaryCrossEntropy`. */
export interface BCELossOptions extends ReductionOptions {
  /** A factor for each element, which broadcasts to the input. */
  weight?: Tensor | null;
}

/** The options of `binaryCrossEntropyWithLogits`. */
export interface BCEWithLogitsLossOptions extends BCELossOptions {
  /** A factor on the positive term, which broadcasts to the input. */
  posWeight?: Tensor | null;
}

/** The options of `klDiv`. */
export interface KLDivLossOptions {
  /** `"batchmean"` divides the sum by the batch size, which gives the true divergence. Default `"mean"`. */
  reduction?: Reduction | "batchmean";
  /** Whether the target holds logarithms too. Default false. */
  logTarget?: boolean;
}

/** The readers that each loss shares with its module. */
export const read = {
  bce: optionReader<BCELossOptions>({ weight: null, reduction: "mean" }, checkWeightedLoss),
  bceWithLogits: optionReader<BCEWithLogitsLossOptions>(
    { weight: null, posWeight: null, reduction: "mean" },
    checkWeightedLoss,
  ),
  klDiv: optionReader<KLDivLossOptions>({ reduction: "mean", logTarget: false }, (op, { reduction }) =>
    checkChoice(op, "reduction", reduction, ["mean", "batchmean", "sum", "none"]),
  ),
};

const SMALLEST_LOG = -100;

function weighAndReduce(op: string, loss: Tensor, { weight, reduction }: Required<BCELossOptions>): Tensor {
  return reduceLoss(
    op,
    weight === null ? loss : loss.mul(checkBroadcastsTo(op, "the weight", weight, loss.shape)),
    reduction,
  );
}

function checkProbabilities(op: string, name: string, values: Tensor): Tensor {
  const message = `${op}: ${name} must lie in [0, 1]; for scores, use binaryCrossEntropyWithLogits`;
  requireAll(values.ge(0).logicalAnd(values.le(1)), message);
  return values;
}

/** ln p and ln(1 − p). */
function limitedLogs(p: Tensor): Tensor[] {
  return [p.log(), p.neg().log1p()].map((log) => log.clamp({ min: SMALLEST_LOG }));
}

const binaryCrossEntropyOp = defineOp<[probability: Tensor, target: Tensor]>({
  name: "binaryCrossEntropy",
  decompose([p, t]) {
    const [ofOne, ofZero] = limitedLogs(p);
    return [t.sub(1).mul(ofZero).sub(t.mul(ofOne))];
  },
  saves: (needs) => ({ inputs: [true, needs[0]] }),
  // Differentiating the clamp would leave a confident mistake with no gradient at all.
  gradient: ([grad], { inputs: [p, t] }, _, needs) => [
    needs[0] && grad.mul(p.sub(t)).div(p.mul(p.neg().add(1)).clamp({ min: 1e-12 })),
    needs[1] && grad.mul(limitedLogs(p).reduce((ofOne, ofZero) => ofZero.sub(ofOne))),
  ],
});

/** −t·ln p − (1 − t)·ln(1 − p) for probabilities p, with each logarithm at least −100. */
export function binaryCrossEntropy(input: Tensor, target: Tensor, options?: BCELossOptions): Tensor {
  const op = "binaryCrossEntropy";
  const settings = read.bce(op, options);
  checkShapeIs(op, "the target", target, checkFloating(op, input).shape);
  return inFullPrecision(checkProbabilities(op, "the input", input), (p) => {
    const t = checkProbabilities(op, "the target", target.to(p.dtype));
    return weighAndReduce(op, apply(binaryCrossEntropyOp, [p, t])[0], settings);
  });
}

/** `binaryCrossEntropy` of sigmoid(input), without overflow. */
export function binaryCrossEntropyWithLogits(
  input: Tensor,
  target: Tensor,
  options?: BCEWithLogitsLossOptions,
): Tensor {
  const op = "binaryCrossEntropyWithLogits";
  const settings = read.bceWithLogits(op, options);
  checkShapeIs(op, "the target", target, checkFloating(op, input).shape);
  return inFullPrecision(input, (x) => {
    const [t, { posWeight }] = [target.to(x.dtype), settings];
    const positive = posWeight === null ? t : t.mul(checkBroadcastsTo(op, "posWeight", posWeight, x.shape));
    return weighAndReduce(
      op,
      t
        .sub(1)
        .mul(logsigmoid(x.neg()))
        .sub(positive.mul(logsigmoid(x))),
      settings,
    );
  });
}

/** The Kullback-Leibler divergence t·(ln t − input), where the input holds log-probabilities. */
export function klDiv(input: Tensor, target: Tensor, options?: KLDivLossOptions): Tensor {
  const op = "klDiv";
  const { reduction, logTarget } = read.klDiv(op, options);
  checkFloating(op, input);
  checkFloating(op, target, "the target");
  // 0·ln 0 counts as 0.
  const [t, logT] = logTarget ? [target.exp(), target] : [target, target.maskedFill(target.eq(0), 1).log()];
  const loss = t.mul(logT.sub(input));
  return reduction === "batchmean"
    ? reduceLoss(op, loss, "mean", input.shape[0] ?? 1)
    : reduceLoss(op, loss, reduction);
}
