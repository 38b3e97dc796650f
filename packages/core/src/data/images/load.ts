import { checkIntegers } from "../../checks/values.js";
import "../../methods/install.js";
import { readOptions } from "../../checks/options.js";
import { checkChoice } from "../../checks/values.js";
import { withTemporaries } from "../../dispatch/temporaries.js";
import { identifyKind } from "../../io/file-kind.js";
import { type InputFile, readHead, readSource, readWhole, type Source } from "../../io/source.js";
import { tensor } from "../../ops/creation/from-data.js";
import { fromBytes } from "../../tensor/host.js";
import { formatShape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import { checkPixels, type EncodedImage } from "./encoded-image.js";
import { inspectJpeg } from "./jpeg.js";
import { inspectPng } from "./png.js";
import { resize } from "./resize.js";

/** The shape that images are brought to. */
export interface ImageOptions {
  /** `[height, width]`, or one number for a square. Images are stretched to it. Default: their own. */
  size?: number | readonly number[];
  /** 1 for grey or 3 for RGB. Default: as stored. */
  channels?: number;
}

/** The defaults of `ImageOptions`. */
export const IMAGE_DEFAULTS = { size: undefined, channels: undefined } as const;

/** The share of red, green and blue in brightness, by ITU-R BT.601. */
const LUMA = [[[0.299]], [[0.587]], [[0.114]]];
/** For each EXIF orientation, the dims to mirror; from 5 on, after rows and columns are swapped. */
const MIRRORED_DIMS = [[], [], [2], [1, 2], [1], [], [2], [1, 2], [1]];
const FIRST_TRANSPOSED = 5;

/** Checks the options, and gives `size` as `[height, width]`. */
export function checkImageOptions(
  op: string,
  { size, channels }: ImageOptions,
): { size?: number[]; channels?: number } {
  if (channels !== undefined) checkChoice(op, "channels", channels, [1, 3]);
  if (size === undefined) return { channels };
  const sizes = checkIntegers(op, "size", typeof size === "number" ? [size, size] : size, 1);
  if (sizes.length !== 2) throw new RangeError(`${op}: size must be [height, width], got ${formatShape(sizes)}`);
  checkPixels(sizes[0], sizes[1]);
  return { size: sizes, channels };
}

/** The height and width of an image as it is shown. */
export function uprightSize({ height, width, orientation }: EncodedImage): number[] {
  return orientation >= FIRST_TRANSPOSED ? [width, height] : [height, width];
}

async function inspect(file: InputFile): Promise<EncodedImage> {
  const kind = identifyKind(await readHead(file));
  if (kind !== "png" && kind !== "jpeg") throw new Error("this is not a PNG or JPEG image");
  return (kind === "png" ? inspectPng : inspectJpeg)(await readWhole(file));
}

/** Opens a PNG or JPEG file, whatever its name says, for `use`. */
export function withImage<Result>(
  op: string,
  source: Source,
  use: (image: EncodedImage) => Promise<Result>,
): Promise<Result> {
  return readSource(op, source, ["png", "jpeg"], async (file) => use(await inspect(file)));
}

/** The float32 planes of RGBA pixels [4, H, W], shown over white. */
function toPlanes(rgba: Tensor, isGrey: boolean, channels: number): Tensor {
  let planes = rgba.narrow(0, 0, isGrey ? 1 : 3).to("float32");
  if (!isGrey && channels === 1) planes = planes.mul_(tensor(LUMA)).sum({ dim: 0, keepdim: true });
  const alpha = rgba.narrow(0, 3, 1);
  return alpha.amin().item() === 255 ? planes : planes.sub_(255).mul_(alpha.to("float32").div_(255)).add_(255);
}

/** Decodes an image to uint8 [channels, height, width], upright. */
export async function decodeImage(image: EncodedImage, [channels, height, width]: readonly number[]): Promise<Tensor> {
  const pixels = await image.decode();
  return withTemporaries(() => {
    const stored = fromBytes(pixels, [image.height, image.width, 4], "uint8");
    const turned = stored.permute(image.orientation >= FIRST_TRANSPOSED ? [2, 1, 0] : [2, 0, 1]);
    const scaled = resize(toPlanes(turned, image.isGrey, channels), height, width)
      .round()
      .to("uint8");
    const mirrored = MIRRORED_DIMS[image.orientation];
    return (mirrored.length > 0 ? scaled.flip(mirrored) : scaled).expand([channels, height, width]).clone();
  });
}

/**
 * Reads a PNG or JPEG file as uint8 [C, H, W], just as `loadDataset` reads the images of a folder. To predict with a
 * trained model, pass the `size` and `channels` of its training images.
 */
export async function loadImage(source: Source, options?: ImageOptions): Promise<Tensor> {
  const op = "loadImage";
  const { size, channels } = checkImageOptions(op, readOptions(op, options, IMAGE_DEFAULTS));
  return withImage(op, source, (image) =>
    decodeImage(image, [channels ?? (image.isGrey ? 1 : 3), ...(size ?? uprightSize(image))]),
  );
}
