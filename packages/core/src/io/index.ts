export type { ExpansionOptions } from "./byte-reader.js";
export { loadNpy, saveNpy } from "./numpy/npy.js";
export { loadNpz, type SaveNpzOptions, saveNpz } from "./numpy/npz.js";
export {
  loadSafetensors,
  loadSafetensorsMetadata,
  type SaveSafetensorsOptions,
  saveSafetensors,
} from "./safetensors/file.js";
export type { SelectionOptions } from "./selection.js";
export type { Source } from "./source.js";
export { type LoadTorchOptions, loadTorch } from "./torch/load.js";
export type { TorchValue } from "./torch/values.js";
