import { cpuBackend } from "../device/backend.js";
import { copyStorage, Storage } from "../device/storage.js";
import type { KernelArgument } from "../device/wire.js";
import { mixedDevices } from "../device/wire.js";
import { Tensor } from "../tensor/tensor.js";

/** Runs a kernel that a GPU lacks on copies of its tensors' memory, and copies back that of its outputs. */
export function launchThroughCpu(name: string, args: readonly KernelArgument[], kinds: readonly string[]): number {
  const { backend } = (args[0] as Tensor).storage;
  const copies = new Map<Storage, Storage>();
  const written = new Set<Storage>();
  const moved = args.map((argument, index) => {
    if (!(argument instanceof Tensor)) return argument;
    const { storage, dtype, shape, strides, offset } = argument;
    if (storage.backend !== backend) throw mixedDevices(name, backend, argument);
    const copy = copies.get(storage) ?? new Storage(cpuBackend(), storage.bytes);
    if (!copies.has(storage)) copyStorage(copy, storage);
    copies.set(storage, copy);
    if (kinds[index]?.startsWith("out")) written.add(storage);
    return new Tensor(copy, dtype, shape, strides, offset);
  });
  try {
    const count = cpuBackend().launch(name, moved);
    for (const storage of written) copyStorage(storage, copies.get(storage) as Storage);
    return count;
  } finally {
    for (const copy of copies.values()) copy.dispose();
  }
}
