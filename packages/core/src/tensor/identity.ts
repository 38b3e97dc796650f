import { isFloating } from "../device/dtype.js";
import { createLeafEdge } from "./graph.js";
import { checkTensor, SHARE_MEMORY, Tensor } from "./tensor.js";
import { currentWatcher } from "./watch.js";

/** The base of subclasses such as `Parameter`: a new leaf over the memory of `source`. */
export class TensorAlias extends Tensor {
  constructor(source: Tensor) {
    checkTensor(new.target.name, source);
    super(source.storage, source.dtype, source.shape, source.strides, source.offset);
  }
}

/** Makes the leaf `target` show the memory of `source`, so that whoever holds it sees a new dtype or device. */
export function replaceData(target: Tensor, source: Tensor): void {
  markRevised(target);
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
  currentWatcher()?.noteDependency?.(tensor);
  const { storage } = tensor;
  return { storage: new WeakRef(storage), version: storage.version };
}

/** Whether nothing has written to `tensor`, or replaced its data, since `since` was taken. */
export function isUnchanged(tensor: Tensor, since: Stamp): boolean {
  currentWatcher()?.noteDependency?.(tensor);
  const { storage } = tensor;
  return since.version === storage.version && since.storage.deref() === storage;
}

/** Records a write that no operation made, so that autograd and caches notice it. */
export function markWritten(tensor: Tensor): void {
  tensor.storage.version++;
}

/** Counts the changes to an object that neither its fields nor a storage's version show. */
export interface Revision {
  count: number;
}

const revisions = new WeakMap<object, Revision>();

/** The revision of a module, or of the memory of a tensor. It is counted from the first call on. */
export function revisionOf(owner: object): Revision {
  const key = owner instanceof Tensor ? owner.storage : owner;
  const revision = revisions.get(key) ?? { count: 0 };
  revisions.set(key, revision);
  return revision;
}

/** Makes each compiled model that has used this module or tensor trace again. */
export function markRevised(owner: object): void {
  const revision = revisions.get(owner instanceof Tensor ? owner.storage : owner);
  if (revision) revision.count++;
}
