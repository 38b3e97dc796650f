// TensorBoard's event file is a series of records, each an `Event` message between checksums.

import { randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { Tensor } from "@x/core";
import { rank } from "@x/core/distributed";
import { checkInteger, checkNumber, checkTensor, describe, formatShape, isFloating } from "@x/core/internal";
import crc32c from "crc-32/crc32c.js";
import { pngBytes } from "./png.js";

/** The numbers of the fields that are written, by message. */
const EVENT = { wallTime: 1, step: 2, fileVersion: 3, summary: 5 };
const SUMMARY = { value: 1 };
const VALUE = { tag: 1, simpleValue: 2, image: 4 };
const IMAGE = { height: 1, width: 2, colorspace: 3, encoded: 4 };
const RGBA = 4;

const { Varint, Bit32, Bit64, LengthDelimited } = WireType;

function withChecksum(bytes: Uint8Array): Buffer {
  const crc = crc32c.buf(bytes);
  const masked = Buffer.alloc(4);
  masked.writeUInt32LE((((crc >>> 15) | (crc << 17)) + 0xa282ead8) >>> 0);
  return Buffer.concat([bytes, masked]);
}

function encodeImage(op: string, image: Tensor): Uint8Array {
  const planes = checkTensor(op, image, "the image").ndim === 2 ? image.unsqueeze(0) : image;
  const [channels, height, width] = planes.shape;
  if (planes.ndim !== 3 || ![1, 3].includes(channels) || planes.numel() === 0) {
    throw new RangeError(`${op}: expected an image [H, W], [1, H, W] or [3, H, W], got ${formatShape(image.shape)}`);
  }
  const scaled = isFloating(planes.dtype) ? planes.detach().mul(255).round() : planes;
  const levels = scaled.clamp({ min: 0, max: 255 }).to("uint8").data() as Uint8Array;
  const png = pngBytes(width, height, (pixel) =>
    [0, 1, 2].map((channel) => levels[(channel % channels) * height * width + pixel]),
  );
  const writer = new BinaryWriter();
  writer.tag(IMAGE.height, Varint).int32(height);
  writer.tag(IMAGE.width, Varint).int32(width);
  writer.tag(IMAGE.colorspace, Varint).int32(RGBA);
  return writer.tag(IMAGE.encoded, LengthDelimited).bytes(png).finish();
}

/** Writes scalars and images for TensorBoard. Each is on disk when its call returns. Only rank 0 writes. */
export class TensorBoardWriter {
  /** The event file, which is new in its folder. */
  readonly path: string;

  constructor(folder: string) {
    if (typeof folder !== "string")
      throw new TypeError(`TensorBoardWriter: expected a folder, got ${describe(folder)}`);
    this.path = join(folder, `events.out.tfevents.${Math.floor(Date.now() / 1000)}.${randomBytes(4).toString("hex")}`);
    if (rank() === 0) mkdirSync(folder, { recursive: true });
    this.#append(new BinaryWriter().tag(EVENT.fileVersion, LengthDelimited).string("brain.Event:2"));
  }

  /** Adds a point to the curve `tag`. */
  addScalar(tag: string, value: number | Tensor, step: number): void {
    const number = value instanceof Tensor ? value.item() : checkNumber("addScalar", "the value", value);
    this.#addValue("addScalar", tag, step, new BinaryWriter().tag(VALUE.simpleValue, Bit32).float(Math.fround(number)));
  }

  /** Adds an image [C, H, W] or [H, W], of whole levels up to 255 or of floats up to 1. */
  addImage(tag: string, image: Tensor, step: number): void {
    this.#addValue(
      "addImage",
      tag,
      step,
      new BinaryWriter().tag(VALUE.image, LengthDelimited).bytes(encodeImage("addImage", image)),
    );
  }

  #addValue(op: string, tag: string, step: number, value: BinaryWriter): void {
    if (typeof tag !== "string") throw new TypeError(`${op}: the tag must be a string, got ${describe(tag)}`);
    value.tag(VALUE.tag, LengthDelimited).string(tag);
    const summary = new BinaryWriter().tag(SUMMARY.value, LengthDelimited).bytes(value.finish());
    const event = new BinaryWriter().tag(EVENT.step, Varint).int64(checkInteger(op, "step", step, 0));
    this.#append(event.tag(EVENT.summary, LengthDelimited).bytes(summary.finish()));
  }

  #append(event: BinaryWriter): void {
    const bytes = event
      .tag(EVENT.wallTime, Bit64)
      .double(Date.now() / 1000)
      .finish();
    const length = Buffer.alloc(8);
    length.writeBigUInt64LE(BigInt(bytes.length));
    if (rank() === 0) appendFileSync(this.path, Buffer.concat([withChecksum(length), withChecksum(bytes)]));
  }
}
