import { checkTensor, type Tensor } from "../../tensor/tensor.js";
import { writeAtomically } from "../atomic-write.js";
import { type ByteReader, rangeReader } from "../byte-reader.js";
import { readColumnMajor, readTensor, storedBytes } from "../read-tensor.js";
import { readSource, type Source, toPath } from "../source.js";
import { concatenate, snapshotBytes } from "../write-tensor.js";
import { encodeNpyHeader, readNpyHeader } from "./npy-header.js";

/** Reads one array in the `.npy` format as a row-major tensor. */
export async function readNpy(reader: ByteReader): Promise<Tensor> {
  const { shape, type, byteOrder, fortranOrder } = await readNpyHeader(reader);
  return (fortranOrder ? readColumnMajor : readTensor)(reader, shape, type, byteOrder);
}

/** The `.npy` file of the values that a tensor has now. */
export function encodeNpy(op: string, tensor: Tensor): { size: number; chunks: Iterable<Buffer> } {
  const header = encodeNpyHeader(op, tensor.shape, tensor.dtype);
  const size = header.length + storedBytes(tensor.shape, tensor.dtype);
  return { size, chunks: concatenate([[header], snapshotBytes(tensor)]) };
}

/** The array of a NumPy `.npy` file. Unsigned integers wider than a byte become int64. */
export function loadNpy(source: Source): Promise<Tensor> {
  return readSource("loadNpy", source, ["npy"], (file) => readNpy(rangeReader(file)));
}

/** Saves a tensor as a NumPy `.npy` file, with the values that it has at the call. The file is replaced atomically. */
export async function saveNpy(path: string | URL, tensor: Tensor): Promise<void> {
  const op = "saveNpy";
  await writeAtomically(op, toPath(op, path), encodeNpy(op, checkTensor(op, tensor, "the second argument")).chunks);
}
