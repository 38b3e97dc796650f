import { readOptions } from "../../checks/options.js";
import type { Source } from "../../io/source.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { ImageOptions } from "./options.js";
import { IMAGE_DEFAULTS } from "./options.js";
import { ImageReader } from "./reader.js";

/**
 * Reads a PNG, JPEG, WebP, GIF, TIFF or AVIF file as uint8 [C, H, W], just as the images of a folder are read. To
 * predict with a trained model, pass the `size` and `channels` of its training images.
 */
export async function loadImage(source: Source, options?: ImageOptions): Promise<Tensor> {
  return new ImageReader("loadImage", readOptions("loadImage", options, IMAGE_DEFAULTS)).read(source);
}
