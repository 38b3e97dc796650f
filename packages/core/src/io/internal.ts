// What a reader of a file format in another package needs.
export { rangeReader } from "./byte-reader.js";
export { readTensor } from "./read-tensor.js";
export { checkAvailable, readRange, readSource, toPath } from "./source.js";
