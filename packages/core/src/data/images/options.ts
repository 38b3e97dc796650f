import { checkIntegers } from "../../checks/values.js";
import { formatShape } from "../../tensor/shape.js";

/** How images are read, and the shape that they are brought to. */
export interface ImageOptions {
  /** `[height, width]`, or one number for a square. Images are stretched to it. Default: their own. */
  size?: number | readonly number[];
  /** 1 for grey or 3 for RGB. Default: as stored. */
  channels?: number;
  /** 16 gives int32 levels up to 65,535, and 8 uint8. Default: 8, with a warning if that loses a 16-bit image's levels. */
  depth?: 8 | 16;
  /** The most pixels that an image may have, which bounds the memory that a small file can ask for. Default 2²⁷. */
  maxPixels?: number;
}

/** The options of a folder of images. */
export interface ImageFolderOptions extends ImageOptions {
  /** Leaves out a file that cannot be read, with a warning that names it, in place of throwing. Default false. */
  skipDamaged?: boolean;
  /** The share of each class to test on, where the folder has no test split. Default 0.2. */
  testFraction?: number;
}

/** The defaults of `ImageOptions`. */
export const IMAGE_DEFAULTS = { size: undefined, channels: undefined, depth: undefined, maxPixels: 2 ** 27 } as const;

/** The defaults of `ImageFolderOptions`. */
export const FOLDER_DEFAULTS = { ...IMAGE_DEFAULTS, skipDamaged: false, testFraction: 0.2 } as const;

/** Throws unless an image of this size may be decoded. */
export function checkPixels(height: number, width: number, maxPixels: number): void {
  if (height * width <= maxPixels) return;
  throw new RangeError(`an image of ${width}×${height} pixels has more than ${maxPixels}; see the option maxPixels`);
}

/** A user's size as `[height, width]`. */
export function readImageSize(op: string, size: number | readonly number[]): number[] {
  const sizes = checkIntegers(op, "size", typeof size === "number" ? [size, size] : size, 1);
  if (sizes.length === 2) return sizes;
  throw new RangeError(`${op}: size must be [height, width], got ${formatShape(sizes)}`);
}
