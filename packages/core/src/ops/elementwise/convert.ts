import { readOptions } from "../../checks/options.js";
import { backendOf, type Device } from "../../device/backend.js";
import { checkDType, type DType } from "../../device/dtype.js";
import { record } from "../../dispatch/record.js";
import { moveTo } from "../../tensor/host.js";
import { allocate, allocateLike, Tensor } from "../../tensor/tensor.js";
import { copyInto } from "./copy.js";

/** The options form of `to`. */
export interface ToOptions {
  dtype?: DType;
  device?: Device;
}

function recordCopy(name: string, target: Tensor, source: Tensor): Tensor {
  copyInto(target, source);
  return record(target, { name, inputs: [source], backward: (grad) => [grad] });
}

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
  if (backend === this.storage.backend) return recordCopy("to", allocate(this.shape, dtype, backend), this);
  const home = this.device;
  return record(moveTo(this, backend).to(dtype), { name: "to", inputs: [this], backward: (grad) => [grad.to(home)] });
}

/** A contiguous copy, through which gradients flow. */
export function clone(this: Tensor): Tensor {
  return recordCopy("clone", allocateLike(this), this);
}

/** This tensor if it is contiguous, and otherwise a copy that is. */
export function contiguous(this: Tensor): Tensor {
  return this.isContiguous() ? this : this.clone();
}
