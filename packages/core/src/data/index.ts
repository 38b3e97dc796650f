export { type CsvData, loadCsv, loadCsvFeatures } from "./csv/load.js";
export type { CsvFeaturesOptions, CsvFormat, CsvOptions } from "./csv/options.js";
export { type BatchSampler, DataLoader, type DataLoaderOptions, type DataLoaderState } from "./data-loader.js";
export { type AnyDataset, type AsyncDataset, type Dataset, Subset, TensorDataset } from "./dataset.js";
export { type ImageFolder, openImageFolder } from "./images/folder.js";
export { ImageFiles } from "./images/image-files.js";
export { loadImage } from "./images/load.js";
export type { ImageFolderOptions, ImageOptions } from "./images/options.js";
export { type DatasetOptions, loadDataset } from "./load-dataset.js";
export { randomSplit } from "./random-split.js";
export type { DataSplit, LoadedDataset, Task } from "./splits.js";
export type { Cell, TableRow } from "./tables/cells.js";
export type { ColumnEncoding, Feature } from "./tables/columns.js";
export type { DateOrder } from "./tables/dates.js";
export {
  type EncodeOptions,
  type SavedTableEncoder,
  TableEncoder,
  type TableEncoderOptions,
  type TableRows,
} from "./tables/encoder.js";
export { type LabelledTable, type LabelOptions, readLabels } from "./tables/labels.js";
export { loadTable, type Table, type TableOptions } from "./tables/load.js";
export { ColorJitter, type ColorJitterOptions, Normalize } from "./transforms/colour.js";
export {
  CenterCrop,
  type ChanceOptions,
  type ImageSize,
  RandomCrop,
  RandomErasing,
  type RandomErasingOptions,
  RandomHorizontalFlip,
  RandomResizedCrop,
  type RandomResizedCropOptions,
  RandomVerticalFlip,
  Resize,
} from "./transforms/geometry.js";
export { CutMix, type MixingOptions, MixUp } from "./transforms/mixing.js";
export { Compose, type Transform } from "./transforms/transform.js";
export { type Sampler, WeightedRandomSampler } from "./weighted-sampler.js";
