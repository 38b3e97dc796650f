// The options of `loadDataset` that its errors recommend, under the same names.

import type { CsvFormat, CsvOptions } from "@x/core/data";
import { choice, integer, realOr, text, texts, type Values } from "./command-line.js";
import { log } from "./log.js";

/** Past this many pixels, networks that were sized for 28 × 28 train slowly. */
const LARGE_IMAGE_PIXELS = 128 * 128;

/** How a CSV file is written, for where that cannot be detected. */
export function csvFormatOptions() {
  return {
    delimiter: text("CSV: the character between cells", undefined, "character"),
    decimal: choice("CSV: the decimal mark", [".", ","], undefined),
    encoding: text("CSV: the code page, such as windows-1250", undefined, "name"),
    headerRow: integer("CSV: the row that names the columns", undefined),
    names: texts("CSV: the names of the columns, for a file without a header"),
  };
}

/** What to train on in a CSV file, and how it is written. */
export function csvOptions<Label extends string | undefined>(label: Label) {
  return {
    label: text("CSV: the column to predict", label, "column"),
    ignore: texts("CSV: the columns that are not features"),
    missing: realOr("CSV: for an empty cell, drop its row or use this number", "drop"),
    ...csvFormatOptions(),
  };
}

/** The values of `csvFormatOptions` among all others. */
export function csvFormatOf({ delimiter, decimal, encoding, headerRow, names }: CsvFormat): CsvFormat {
  return { delimiter, decimal, encoding, headerRow, names };
}

/** The values of `csvOptions` among all others. */
export function csvOptionsOf(options: Values<ReturnType<typeof csvOptions<string | undefined>>>): CsvOptions {
  const { label, ignore, missing } = options;
  return { label, ignore, missing, ...csvFormatOf(options) };
}

/** `--size`, for a folder of images. */
export function imageOptions() {
  return { size: integer("image folder: the side of the square to scale the images to", undefined) };
}

/** Recommends `--size` if the samples are large images. */
export function adviseOnSize([, height = 0, width = 0]: readonly number[]): void {
  if (height * width <= LARGE_IMAGE_PIXELS) return;
  log(`The images are ${width} × ${height}. With --size 32, training takes far less time and memory.`);
}
