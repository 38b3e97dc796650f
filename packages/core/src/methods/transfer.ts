import { describe } from "../checks/options.js";
import { backendOf } from "../device/backend.js";
import { checkDType, type DType, ELEMENT_BYTES } from "../device/dtype.js";
import { fromBytes, readBytes } from "../tensor/host.js";
import { checkShape } from "../tensor/shape.js";
import { checkTensor, type Tensor } from "../tensor/tensor.js";

/** A tensor as plain data, which `postMessage` can carry. */
export interface TransferableTensor {
  dtype: DType;
  shape: number[];
  requiresGrad: boolean;
  /** The raw elements, row-major. List it as transferable to move it without another copy. */
  buffer: ArrayBuffer;
}

/**
 * Copies a tensor into a message for another thread.
 *
 * @example
 * ```ts
 * import { MessageChannel } from "node:worker_threads";
 * import { fromTransferable, randn, toTransferable } from "@x/core";
 *
 * const { port1, port2 } = new MessageChannel();
 * port2.once("message", (received) => console.log(fromTransferable(received)));
 * const message = toTransferable(randn([2, 3]));
 * port1.postMessage(message, [message.buffer]);
 * port1.close();
 * ```
 */
export function toTransferable(tensor: Tensor): TransferableTensor {
  const { dtype, shape, requiresGrad } = checkTensor("toTransferable", tensor);
  const bytes = new Uint8Array(tensor.numel() * ELEMENT_BYTES[dtype]);
  readBytes(tensor.detach().contiguous(), bytes);
  return { dtype, shape: [...shape], requiresGrad, buffer: bytes.buffer };
}

/** Rebuilds the tensor that `toTransferable` packed, as a leaf on the default device. */
export function fromTransferable(message: TransferableTensor): Tensor {
  const op = "fromTransferable";
  if (typeof message?.buffer?.byteLength !== "number") {
    throw new TypeError(`${op}: expected the result of toTransferable, got ${describe(message)}`);
  }
  const [shape, dtype] = [checkShape(op, message.shape), checkDType(op, message.dtype)];
  return fromBytes(new Uint8Array(message.buffer), shape, dtype, backendOf()).requiresGrad_(message.requiresGrad);
}
