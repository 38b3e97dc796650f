import { readOptions } from "../checks/options.js";
import { checkChoice } from "../checks/values.js";
import { type DType, isFloating } from "../device/dtype.js";
import { markWritten } from "../tensor/identity.js";
import { formatShape } from "../tensor/shape.js";
import { alias, allocateLike, checkFloating, checkTensor, type Tensor } from "../tensor/tensor.js";
import { gatherRegions, tensorRegion, throughBuckets } from "./buckets.js";
import { currentJob, type Job } from "./communicator.js";
import { checkRank } from "./ranks.js";
import { gatherValues } from "./values.js";

/** The options of `broadcast`. */
export interface BroadcastOptions {
  /** The rank whose values all get. Default 0. */
  source?: number;
}

/** The options of `allReduce`. */
export interface AllReduceOptions {
  /** Default `"sum"`. `"mean"` needs floating-point tensors. A NaN on any rank gives NaN. */
  op?: "sum" | "mean" | "product" | "min" | "max";
}

/** What reductions are computed in. */
const WIDE_ARRAYS = { float32: Float32Array, float64: Float64Array, int64: BigInt64Array };
type WideDType = keyof typeof WIDE_ARRAYS;

function widened(dtype: DType): WideDType {
  return dtype === "float64" ? dtype : isFloating(dtype) ? "float32" : "int64";
}

function listOf(op: string, tensors: Tensor | readonly Tensor[]): Tensor[] {
  const list: unknown[] = Array.isArray(tensors) ? [...new Set(tensors)] : [tensors];
  return list.map((tensor) => alias(checkTensor(op, tensor, "each value")));
}

/** Meets the other ranks, and then lets `change` work in place on a contiguous form of each tensor. */
function updateTogether(
  job: Job,
  call: string,
  tensors: readonly Tensor[],
  dtypeOf: (dtype: DType) => DType,
  change: (staged: Tensor[]) => void,
): void {
  const staged = tensors.map((tensor) => tensor.to(dtypeOf(tensor.dtype)).contiguous());
  job.meet(`${call} of ${tensors.map(({ dtype, shape }) => `${dtype} ${formatShape(shape)}`).join(", ")}`);
  change(staged);
  for (const [at, tensor] of tensors.entries()) {
    if (staged[at].storage === tensor.storage) markWritten(tensor);
    else tensor.copy_(staged[at]);
  }
}

/** Overwrites a tensor, or each of a list, with the values that it has on one rank. Returns its argument. */
export function broadcast<Values extends Tensor | readonly Tensor[]>(
  tensors: Values,
  options?: BroadcastOptions,
): Values {
  const source = checkRank("broadcast", "source", readOptions("broadcast", options, { source: 0 }).source);
  const [list, job] = [listOf("broadcast", tensors), currentJob()];
  if (!job) return tensors;
  const role = job.rank === source ? "gives" : "takes";
  const copy = (staged: Tensor[]): void =>
    throughBuckets(staged.map(tensorRegion), role, (bucket) => job.transport.broadcast(bucket, source));
  updateTogether(job, `broadcast from ${source}`, list, (dtype) => dtype, copy);
  return tensors;
}

/** Combines a tensor, or each of a list, element by element over the ranks, in place. Returns its argument. */
export function allReduce<Values extends Tensor | readonly Tensor[]>(
  tensors: Values,
  options?: AllReduceOptions,
): Values {
  const { op } = readOptions("allReduce", options, { op: "sum" });
  checkChoice("allReduce", "op", op, ["sum", "mean", "product", "min", "max"]);
  const [list, job] = [listOf("allReduce", tensors), currentJob()];
  if (op === "mean") for (const tensor of list) checkFloating("allReduce", tensor, "a tensor to average");
  if (!job) return tensors;
  updateTogether(job, `allReduce ${op}`, list, widened, (staged) => {
    for (const [dtype, Elements] of Object.entries(WIDE_ARRAYS)) {
      const regions = staged.filter((tensor) => tensor.dtype === dtype).map(tensorRegion);
      throughBuckets(regions, "both", ({ buffer, length }) => {
        const elements = new Elements(buffer, 0, length / Elements.BYTES_PER_ELEMENT);
        job.transport.allReduce(elements, op === "mean" ? "sum" : op);
      });
    }
    if (op === "mean") for (const tensor of staged) tensor.div_(job.size);
  });
  return tensors;
}

/** A copy of the tensor of every rank, in their order. The shapes may differ, but not the dtypes. */
export function allGather(tensor: Tensor): Tensor[] {
  const own = allocateLike(checkTensor("allGather", tensor)).copy_(alias(tensor));
  const job = currentJob();
  if (!job) return [own];
  const shapes = gatherValues(`allGather of ${own.dtype}`, own.shape);
  const all = shapes.map((shape, rank) => (rank === job.rank ? own : allocateLike(own, shape)));
  gatherRegions(job, all.map(tensorRegion));
  return all;
}
