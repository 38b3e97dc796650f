import { NETWORKS } from "../harness/suites.js";
import { type PeerOptions, pytorch, type Workload } from "../harness/workload.js";

/** What puts a workload among the whole networks: a speed to reach, in at most 1.2 times PyTorch's memory. */
export function besidePyTorch(twin: string, options: PeerOptions): Pick<Workload, "suite" | "peakMemory" | "peers"> {
  return { suite: NETWORKS, peakMemory: true, peers: [pytorch(twin, { memoryTarget: 1 / 1.2, ...options })] };
}
