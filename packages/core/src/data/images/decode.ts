// What sharp does for us, on its own threads. It decodes, turns upright, shows transparency over white, and shrinks.

import { loadSharp, type Metadata, type Sharp } from "@x/native/images";
import { inContext } from "../../io/errors.js";
import type { FileKind } from "../../io/file-kind.js";
import { identifyKind } from "../../io/file-kind.js";
import type { InputFile } from "../../io/source.js";
import { readHead, readWhole } from "../../io/source.js";
import { checkPixels } from "./options.js";

/** An image file whose header has been read. */
export interface EncodedImage {
  /** The height and width as it is shown. */
  readonly size: readonly number[];
  /** Whether the file can hold only greys. */
  readonly isGrey: boolean;
  readonly isDeep: boolean;
  /** The pixels, of which there are at most `largest` in each direction. */
  decode(largest: readonly number[]): Promise<Pixels>;
}

/** Interleaved levels, row by row. */
export interface Pixels {
  readonly levels: Uint8Array;
  /** Height, width and channels. Four channels are CMYK. */
  readonly shape: readonly number[];
}

/** The formats that are read. sharp knows others, such as SVG, which can refer to further files. */
export const IMAGE_KINDS: readonly FileKind[] = ["png", "jpeg", "otherImage"];

const START_OF_SCAN = Buffer.of(0xff, 0xda);
const END_OF_JPEG = Buffer.of(0xff, 0xd9);

/** Whether a PNG file's palette holds only greys. sharp reports every palette as RGB. */
function hasGreyPalette(png: Buffer): boolean {
  for (let at = 8; at + 8 <= png.length; at += 12 + png.readUInt32BE(at)) {
    if (png.toString("latin1", at + 4, at + 8) !== "PLTE") continue;
    const palette = png.subarray(at + 8, at + 8 + png.readUInt32BE(at));
    return palette.every((level, index) => level === palette[index - (index % 3)]);
  }
  return false;
}

async function decode(image: Sharp, header: Metadata, isGrey: boolean, largest: readonly number[]): Promise<Pixels> {
  const isDeep = header.depth === "ushort";
  // Left to itself, sharp would convert CMYK through a printer's profile, and 16 bits by cutting them.
  if (header.space === "cmyk") image.pipelineColourspace("cmyk").toColourspace("cmyk");
  else if (isDeep) image.pipelineColourspace(isGrey ? "grey16" : "rgb16").toColourspace(isGrey ? "grey16" : "rgb16");
  else image.toColourspace(isGrey ? "b-w" : "srgb");
  if (header.hasAlpha) image.flatten({ background: "white" });
  const { height, width } = header.autoOrient;
  if (largest[0] < height || largest[1] < width) {
    image.resize(Math.min(width, largest[1]), Math.min(height, largest[0]), { fit: "fill", kernel: "linear" });
  }
  const { data, info } = await image.raw({ depth: isDeep ? "ushort" : "uchar" }).toBuffer({ resolveWithObject: true });
  return { levels: data, shape: [info.height, info.width, info.channels] };
}

/**
 * Decodes a JPEG file that lacks its last marker. Missing rows must never turn into grey ones, so it is given two
 * different endings. The file is whole if they change no pixel.
 */
async function decodeUnfinished(bytes: Buffer, read: (bytes: Buffer) => Promise<Pixels>): Promise<Pixels> {
  const endings = [END_OF_JPEG, Buffer.concat([Buffer.alloc(64, 0x5a), END_OF_JPEG])];
  const [first, second] = await Promise.all(endings.map((ending) => read(Buffer.concat([bytes, ending]))));
  if (Buffer.compare(first.levels, second.levels) === 0) return first;
  throw new Error("the file is cut short");
}

/** Reads the header of an image, whatever its name says. */
export async function inspectImage(file: InputFile, maxPixels: number): Promise<EncodedImage> {
  const kind = identifyKind(await readHead(file));
  if (!kind || !IMAGE_KINDS.includes(kind)) throw new Error("this is not a PNG, JPEG, WebP, GIF, TIFF or AVIF image");
  const [sharp, bytes] = await Promise.all([loadSharp(), readWhole(file)]);
  // Cameras write JPEG files with small faults that spoil no pixel.
  const failOn = kind === "jpeg" ? "truncated" : "error";
  const open = (input: Buffer): Sharp =>
    sharp(input, { failOn, autoOrient: true, ignoreIcc: true, limitInputPixels: false });
  const header = await inContext("the image's header is damaged", () => open(bytes).metadata());
  const { height, width } = header.autoOrient;
  checkPixels(height, width, maxPixels);
  const isGrey = header.channels <= 2 || (kind === "png" && header.isPalette && hasGreyPalette(bytes));
  return {
    size: [height, width],
    isGrey,
    isDeep: header.depth === "ushort",
    decode(largest) {
      const read = (input: Buffer): Promise<Pixels> => decode(open(input), header, isGrey, largest);
      const isUnfinished = kind === "jpeg" && bytes.lastIndexOf(END_OF_JPEG) < bytes.lastIndexOf(START_OF_SCAN);
      return inContext("the image's data is damaged", () =>
        isUnfinished ? decodeUnfinished(bytes, read) : read(bytes),
      );
    },
  };
}
