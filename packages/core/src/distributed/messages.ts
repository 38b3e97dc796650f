import type { DType } from "../device/dtype.js";
import type { Shape } from "../tensor/shape.js";
import { alias, allocate, checkTensor, type Tensor } from "../tensor/tensor.js";
import { tensorRegion, throughBuckets } from "./buckets.js";
import { currentJob, type Job } from "./communicator.js";
import { checkRank, rank } from "./ranks.js";

/** What goes ahead of a tensor's elements, as JSON. */
type Outline = [dtype: DType, shape: Shape];

const MAX_OUTLINE_BYTES = 1024;

function jobWith(op: string, name: string, peer: number): Job {
  const job = currentJob();
  if (checkRank(op, name, peer) !== rank() && job) return job;
  throw new RangeError(`${op}: ${name} must be another rank, but this process is rank ${peer}`);
}

/** Passes a tensor to the rank that calls `receive`. It may wait until that rank does. Tensors arrive in order. */
export function send(tensor: Tensor, destination: number): void {
  const elements = alias(checkTensor("send", tensor)).contiguous();
  const { transport } = jobWith("send", "destination", destination);
  const outline: Outline = [tensor.dtype, tensor.shape];
  transport.send(Buffer.from(JSON.stringify(outline)), destination);
  throughBuckets([tensorRegion(elements)], "gives", (bucket) => transport.send(bucket, destination));
}

/** Waits for the next tensor that `source` sends to this rank, and returns it on the default device. */
export function receive(source: number): Tensor {
  const { transport } = jobWith("receive", "source", source);
  function receiveInto(bytes: Uint8Array): number {
    const length = transport.receive(bytes, source);
    if (length === 0) throw new Error(`receive: rank ${source} has ended without sending a tensor`);
    return length;
  }
  const text = Buffer.allocUnsafe(MAX_OUTLINE_BYTES);
  const [dtype, shape]: Outline = JSON.parse(text.toString("utf8", 0, receiveInto(text)));
  const tensor = allocate(shape, dtype);
  throughBuckets([tensorRegion(tensor)], "takes", receiveInto);
  return tensor;
}
