import { isFloating } from "../device/dtype.js";
import { createLeafEdge } from "./graph.js";
import { checkTensor, SHARE_MEMORY, Tensor } from "./tensor.js";

/** The base of subclasses such as `Parameter`: a new leaf over the memory of `source`. */
export class TensorAlias extends Tensor {
  constructor(source: Tensor) {
    checkTensor(new.target.name, source);
    super(source.storage, source.dtype, source.shape, source.strides, source.offset);
  }
}

/** Makes the leaf `target` show the memory of `source`, so that whoever holds it sees a new dtype or device. */
export function replaceData(target: Tensor, source: Tensor): void {
  target[SHARE_MEMORY](source);
  target.origin = null;
  target.storedGrad = null;
  target.edge = target.edge && isFloating(source.dtype) ? createLeafEdge(target) : null;
}

/** A token for the present values of a tensor. See `isUnchanged`. */
export interface Stamp {
  readonly storage: WeakRef<object>;
  readonly version: number;
}

/** Notes the present state of `tensor`, for caches. */
export function stamp(tensor: Tensor): Stamp {
  const { storage } = tensor;
  return { storage: new WeakRef(storage), version: storage.version };
}

/** Whether nothing has written to `tensor`, or replaced its data, since `since` was taken. */
export function isUnchanged(tensor: Tensor, since: Stamp): boolean {
  const { storage } = tensor;
  return since.version === storage.version && since.storage.deref() === storage;
}

/** Records a write that no operation made, so that autograd and caches notice it. */
export function markWritten(tensor: Tensor): void {
  tensor.storage.version++;
}
