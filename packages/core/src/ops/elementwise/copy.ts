import { kernel } from "../../dispatch/kernel.js";
import type { Operand } from "./element-op.js";

/** Writes `source` to a tensor, broadcasting and converting it, unknown to autograd. */
export const copyInto = kernel<[source: Operand]>("copy");
