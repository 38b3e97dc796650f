import { getNumThreads, ones, zeros } from "@x/core";
import { runMultiplyAdds } from "@x/core/internal";
import type { Run, Workload } from "./workload.js";

/** A call that runs at a limit of the hardware, and the operations or bytes that it gets through. */
export interface Limit {
  run: Run;
  work: number;
}

/** Multiply-adds on registers alone, in a few equal pieces for each thread. */
function fmaPeak(): Limit {
  const out = zeros([4 * getNumThreads()]);
  const run = (): number => runMultiplyAdds(out, 200_000);
  return { run, work: run() };
}

/** A copy between warm buffers. It moves as many bytes as the workload, and so meets the same level of cache. */
function copyBandwidth(bytes: number): Limit {
  const source = ones([Math.ceil(bytes / 8)]);
  const target = zeros(source.shape);
  return { run: () => target.copy_(source), work: 8 * source.numel() };
}

/** The limit that a workload with `flops` or `bytes` is held against. */
export function limitOf({ bytes, flops }: Workload): Limit {
  return flops === undefined && bytes !== undefined ? copyBandwidth(bytes) : fmaPeak();
}
