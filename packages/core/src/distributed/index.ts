import "../methods/install.js";
import { isMainThread } from "node:worker_threads";
import { currentJob } from "./communicator.js";

export { type AllReduceOptions, allGather, allReduce, type BroadcastOptions, broadcast } from "./collectives.js";
export { receive, send } from "./messages.js";
export { barrier, onRankZero, rank, worldSize } from "./ranks.js";
export { DistributedSampler, type DistributedSamplerOptions } from "./sampler.js";

// Joining now shares out the cores, and reports a missing addon, before any work is done.
if (isMainThread) currentJob();
