import { checkChoice, checkInteger } from "../../checks/values.js";
import type { DType } from "../../device/dtype.js";
import { withTemporaries } from "../../dispatch/temporaries.js";
import type { Source } from "../../io/source.js";
import { readSource } from "../../io/source.js";
import { tensor } from "../../ops/creation/from-data.js";
import { fromBytes } from "../../tensor/host.js";
import type { Shape } from "../../tensor/shape.js";
import { countElements, sameShape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { EncodedImage, Pixels } from "./decode.js";
import { IMAGE_KINDS, inspectImage } from "./decode.js";
import type { ImageOptions } from "./options.js";
import { checkPixels, readImageSize } from "./options.js";
import { resize } from "./resize.js";
import "../../methods/install.js";

/** The share of red, green and blue in brightness, by ITU-R BT.601. */
const LUMA = [0.299, 0.587, 0.114];
/** Up to this many pixels, an image is scaled here, exactly as Pillow does. A larger one would hold the event loop. */
const SMALL_IMAGE_PIXELS = 2 ** 16;
/** 65,535 / 255. */
const DEEP_LEVELS_PER_LEVEL = 257;
/** Each file that is being read holds its bytes and its pixels. */
const FILES_AT_ONCE = 8;

/** The brightness of float planes [..., 3, H, W]. */
export function toGrey(planes: Tensor): Tensor {
  const shares = tensor(LUMA, { shape: [3, 1, 1], dtype: planes.dtype, device: planes.device });
  return planes.mul(shares).sum({ dim: -3, keepdim: true });
}

/** The planes [C, H, W] of some pixels, in their own levels. */
function toPlanes({ levels, shape }: Pixels, isDeep: boolean): Tensor {
  const stored = isDeep
    ? fromBytes(levels, shape, "int16").to("int32").bitwiseAnd(0xffff)
    : fromBytes(levels, shape, "uint8");
  const planes = stored.permute([2, 0, 1]);
  if (shape[2] < 4) return planes;
  const white = isDeep ? 0xffff : 0xff;
  const [colours, black] = planes.to("float32").neg_().add_(white).split([3, 1]);
  return colours.mul(black).div_(white);
}

/** Reads images by one set of options. */
export class ImageReader {
  readonly size: number[] | undefined;
  readonly channels: number | undefined;
  readonly dtype: DType;
  readonly #op: string;
  readonly #maxPixels: number;
  #warnsOfDepth: boolean;
  #reading = 0;
  readonly #waiting: (() => void)[] = [];

  constructor(op: string, { size, channels, depth, maxPixels }: ImageOptions) {
    this.#op = op;
    this.#maxPixels = checkInteger(op, "maxPixels", maxPixels, 1);
    this.#warnsOfDepth = depth === undefined;
    this.dtype = checkChoice(op, "depth", depth ?? 8, [8, 16]) === 16 ? "int32" : "uint8";
    this.channels = channels === undefined ? undefined : checkChoice(op, "channels", channels, [1, 3]);
    this.size = size === undefined ? undefined : readImageSize(op, size);
    if (this.size) checkPixels(this.size[0], this.size[1], this.#maxPixels);
  }

  /** Opens an image for `use`, once few enough others are open. */
  async open<Result>(source: Source, use: (image: EncodedImage) => Result | Promise<Result>): Promise<Result> {
    if (this.#reading++ >= FILES_AT_ONCE) await new Promise<void>((start) => this.#waiting.push(start));
    try {
      return await readSource(this.#op, source, IMAGE_KINDS, async (file) =>
        use(await inspectImage(file, this.#maxPixels)),
      );
    } finally {
      this.#reading--;
      this.#waiting.shift()?.();
    }
  }

  /** The pixels [C, H, W], in `shape`, or else in that which the options and the file give. */
  read(source: Source, shape?: Shape): Promise<Tensor> {
    return this.open(source, async (image) => {
      const [channels, ...size] = shape ?? [this.channels ?? (image.isGrey ? 1 : 3), ...(this.size ?? image.size)];
      const pixels = await image.decode(countElements(image.size) > SMALL_IMAGE_PIXELS ? size : image.size);
      if (image.isDeep) this.#warnOfDepth(source);
      return withTemporaries(() => this.#convert(toPlanes(pixels, image.isDeep), image.isDeep, [channels, ...size]));
    });
  }

  #convert(planes: Tensor, isDeep: boolean, shape: Shape): Tensor {
    const [channels, height, width] = shape;
    const gain = (this.dtype === "int32" ? DEEP_LEVELS_PER_LEVEL : 1) / (isDeep ? DEEP_LEVELS_PER_LEVEL : 1);
    const needsGrey = planes.shape[0] > channels;
    const isReady =
      gain === 1 && !needsGrey && planes.dtype === this.dtype && sameShape(planes.shape.slice(1), [height, width]);
    if (isReady) return planes.expand(shape).clone();
    const levels = planes.to("float32").mul(gain);
    return resize(needsGrey ? toGrey(levels) : levels, height, width)
      .round()
      .to(this.dtype)
      .expand(shape)
      .clone();
  }

  #warnOfDepth(source: Source): void {
    if (!this.#warnsOfDepth) return;
    this.#warnsOfDepth = false;
    const name = source instanceof Uint8Array ? "the image" : String(source);
    process.emitWarning(
      `${name} has 16-bit levels, and was read with 8; set the option depth to 16 to keep them, or to 8`,
      {
        code: "X_IMAGE_DEPTH",
      },
    );
  }
}
