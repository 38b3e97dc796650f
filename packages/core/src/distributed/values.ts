import { deserialize, serialize } from "node:v8";
import { arrayRegion, gatherRegions } from "./buckets.js";
import { currentJob } from "./communicator.js";

/** The `value` of every rank, in their order: plain data and typed arrays. `call` names the collective in errors. */
export function gatherValues<Value>(call: string, value: Value): Value[] {
  const job = currentJob();
  if (!job) return [value];
  const own = serialize(value);
  const messages = job.meet(call, own.length).map((length, rank) => (rank === job.rank ? own : Buffer.alloc(length)));
  gatherRegions(job, messages.map(arrayRegion));
  return messages.map((message) => deserialize(message));
}
