import { readOptions } from "../../checks/options.js";
import type { Backend } from "../../device/backend.js";
import { backendOf, type Device } from "../../device/backend.js";
import { checkDType, type DType, ELEMENT_BYTES } from "../../device/dtype.js";
import { copyStorage } from "../../device/storage.js";
import { apply } from "../../dispatch/apply.js";
import { defineOp } from "../../dispatch/op.js";
import { packed } from "../../dispatch/operands.js";
import { Tensor } from "../../tensor/tensor.js";
import { cloneOp, convertOp } from "./copy.js";

/** The options form of `to`. */
export interface ToOptions {
  dtype?: DType;
  device?: Device;
}

const moveOp = defineOp<[input: Tensor], { backend: Backend }>({
  name: "toDevice",
  infer: ([{ shape, dtype }], { backend }) => [{ shape, dtype, backend }],
  run([out], [input]) {
    const source = packed(input);
    copyStorage(out.storage, source.storage, source.offset * ELEMENT_BYTES[source.dtype]);
  },
  gradient: ([grad], { edges: [input] }) => [grad.to(input.backend.device)],
});

function readTarget(target: DType | Device | Tensor | ToOptions): ToOptions {
  if (target instanceof Tensor) return { dtype: target.dtype, device: target.device };
  if (typeof target !== "string") return readOptions("to", target, { dtype: undefined, device: undefined });
  return /^(cpu|cuda)/.test(target) ? { device: target as Device } : { dtype: target as DType };
}

/** Converts to a dtype, a device, both, or those of another tensor. Returns this tensor if nothing changes. */
export function to(this: Tensor, target: DType | Device | Tensor | ToOptions): Tensor {
  if (target === this.dtype) return this;
  const { dtype = this.dtype, device = this.device } = readTarget(target);
  const backend = backendOf(device);
  if (dtype === this.dtype && backend === this.storage.backend) return this;
  checkDType("to", dtype);
  if (backend === this.storage.backend) return apply(convertOp, [this], { dtype })[0];
  return apply(moveOp, [this], { backend })[0].to(dtype);
}

/** A contiguous copy, through which gradients flow. */
export function clone(this: Tensor): Tensor {
  return apply(cloneOp, [this], { dtype: this.dtype })[0];
}

/** This tensor if it is contiguous, and otherwise a copy that is. */
export function contiguous(this: Tensor): Tensor {
  return this.isContiguous() ? this : this.clone();
}
