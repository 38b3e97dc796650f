import { allocateLike, type Tensor } from "../tensor/tensor.js";
import { allReduce } from "./collectives.js";
import { currentJob } from "./communicator.js";
import { gatherValues } from "./values.js";

/** The samples of all ranks, and for each parameter whether a rank with samples has its gradient. */
function survey(parameters: readonly Tensor[], samples: number): [total: number, isUsed: boolean[]] {
  const call = `the averaging of ${parameters.length} gradients`;
  const has = parameters.map(({ grad }) => grad !== null);
  // Usually every rank has every gradient, and one number says it all. NaN asks for the details.
  const counts = currentJob()?.meet(call, has.includes(false) ? Number.NaN : samples) ?? [Number.NaN];
  const total = counts.reduce((sum, count) => sum + count);
  if (!Number.isNaN(total)) return [total, has];
  const ranks = gatherValues(call, { samples, has }).filter((rank) => rank.samples > 0);
  return [ranks.reduce((sum, rank) => sum + rank.samples, 0), has.map((_, at) => ranks.some((rank) => rank.has[at]))];
}

/**
 * Turns each rank's gradients of a mean over its `samples` into those of the mean over the samples of all ranks.
 * A gradient stays null only if no rank with samples has one.
 */
export function averageGradients(parameters: readonly Tensor[], samples: number): void {
  const [total, isUsed] = survey(parameters, samples);
  if (total === 0) throw new RangeError("backward: no rank has any samples");
  for (const [at, parameter] of parameters.entries()) {
    if (!isUsed[at]) parameter.grad = null;
    // The mean of no samples is NaN, which a weight of 0 would not remove.
    else if (samples === 0 || parameter.grad === null) parameter.grad = allocateLike(parameter).zero_();
    else parameter.grad.mul_(samples / total);
  }
  allReduce(parameters.flatMap(({ grad }) => grad ?? []));
}
