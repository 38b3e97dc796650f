import { encode } from "fast-png";

/** Red, green and blue, from 0 to 255. */
export type Color = readonly number[];

const WHITE = [255, 255, 255];
const BLUE = [0, 84, 150];
const RED = [190, 50, 20];

/** White at 0, blue at 1 and red at −1. */
export function shade(value: number): Color {
  const full = value < 0 ? RED : BLUE;
  return WHITE.map((white, channel) => Math.round(white + Math.abs(value) * (full[channel] - white)));
}

/** A picture as a PNG file. `colorAt` is given each pixel's position in row-major order. */
export function pngBytes(width: number, height: number, colorAt: (pixel: number) => Color): Buffer {
  const data = new Uint8Array(4 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) data.set([...colorAt(pixel), 255], 4 * pixel);
  return Buffer.from(encode({ width, height, data }));
}

/** A picture as a `data:` address. */
export function pngAddress(width: number, height: number, colorAt: (pixel: number) => Color): string {
  return `data:image/png;base64,${pngBytes(width, height, colorAt).toString("base64")}`;
}
