import { type Backend, cpuBackend } from "../device/backend.js";
import { copyStorage, Storage } from "../device/storage.js";
import { Tensor } from "../tensor/tensor.js";
import type { KernelArgument } from "./kernel.js";

/** The error for a call whose tensors are not all on the device of `backend`. */
export function mixedDevices(name: string, backend: Backend, other: Tensor): Error {
  return new Error(
    `${name}: tensors are on different devices: ${backend.device} and ${other.device}; move one with to()`,
  );
}

/** Runs a kernel that a GPU lacks on copies of its tensors' memory, and copies all of that back. */
export function throughCpu(
  name: string,
  args: readonly [Tensor, ...KernelArgument[]],
  run: (args: KernelArgument[]) => number,
): number {
  const { backend } = args[0].storage;
  const copies = new Map<Storage, Storage>();
  const moved = args.map((argument) => {
    if (!(argument instanceof Tensor)) return argument;
    const { storage, dtype, shape, strides, offset } = argument;
    if (storage.backend !== backend) throw mixedDevices(name, backend, argument);
    const copy = copies.get(storage) ?? new Storage(cpuBackend(), storage.bytes);
    if (!copies.has(storage)) copyStorage(copy, storage);
    copies.set(storage, copy);
    return new Tensor(copy, dtype, shape, strides, offset);
  });
  try {
    const count = run(moved);
    for (const [storage, copy] of copies) copyStorage(storage, copy);
    return count;
  } finally {
    for (const copy of copies.values()) copy.dispose();
  }
}
