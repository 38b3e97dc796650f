// Encodes captured kernel calls for the addon. A handle in them is a slot: the arena, the inputs, the outputs, and then
// the constants.

import { cpuBackend } from "../../device/backend.js";
import { ELEMENT_BYTES } from "../../device/dtype.js";
import type { Storage } from "../../device/storage.js";
import { copyStorage } from "../../device/storage.js";
import type { KernelArgument } from "../../device/wire.js";
import { encodeCall } from "../../device/wire.js";
import { allocate, Tensor } from "../../tensor/tensor.js";
import type { ConstantLoan } from "../constant-store.js";
import type { Graph } from "../graph.js";
import type { Lifetime } from "./arena.js";
import { layOutArena } from "./arena.js";
import type { Capture, Step } from "./capture.js";

/** What `runPlan` in the addon takes. */
export interface Program {
  readonly steps: readonly Step[];
  readonly calls: Float64Array;
  /** By slot. Those of the constants are filled in, and the others are set for each run. */
  readonly handles: Float64Array;
  readonly arenaBytes: number;
}

const storagesOf = ({ args }: Step): Storage[] => args.flatMap((item) => (item instanceof Tensor ? item.storage : []));

/** A copy of memory that an operation holds among its attributes, as a sparse product does its indices. */
function borrowCopy(loan: ConstantLoan, storage: Storage): Storage {
  return loan.borrow(`storage ${storage.serial} at ${storage.version}`, () => {
    const copy = allocate([storage.bytes], "uint8", storage.backend);
    copyStorage(copy.storage, storage);
    return copy;
  }).storage;
}

/** Encodes the calls of `graph`, with its intermediates in one arena. */
export function assemble(graph: Graph, { steps, inputs, outputs, isPlace }: Capture, loan: ConstantLoan): Program {
  const slots = new Map([...inputs, ...outputs].map(({ storage }, index) => [storage, index + 1]));
  const handles = new Array<number>(slots.size + 1).fill(0);
  const folded = new Set(Array.from(graph.constants.values(), ({ storage }) => storage));
  const lifetimes = new Map<Storage, Lifetime>();
  for (const [index, step] of steps.entries()) {
    for (const storage of storagesOf(step)) {
      if (slots.has(storage)) continue;
      if (isPlace(storage)) {
        lifetimes.set(storage, { bytes: storage.bytes, first: lifetimes.get(storage)?.first ?? index, last: index });
      } else {
        slots.set(storage, handles.length);
        handles.push((folded.has(storage) ? storage : borrowCopy(loan, storage)).handle);
      }
    }
  }
  const { offsets, bytes } = layOutArena(lifetimes.values());

  const backend = cpuBackend();
  function placed(argument: KernelArgument): KernelArgument {
    if (!(argument instanceof Tensor)) return argument;
    const { storage, dtype, shape, strides, offset } = argument;
    const start = offsets.get(lifetimes.get(storage) as Lifetime) ?? 0;
    const slot = { backend, handle: slots.get(storage) ?? 0 } as unknown as Storage;
    return { storage: slot, dtype, shape, strides, offset: offset + start / ELEMENT_BYTES[dtype] };
  }
  const calls = steps.flatMap(({ kernel, args }) => {
    const words = encodeCall(backend, kernel, backend.kernelIds.get(kernel) as number, args.map(placed));
    return Array.from(words.subarray(0, words[1]));
  });
  return { steps, calls: Float64Array.from(calls), handles: Float64Array.from(handles), arenaBytes: bytes };
}
