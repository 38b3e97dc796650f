import { stack, type Tensor, tensor } from "@x/core";
import { type Heading, pictures, type Section } from "@x/train/report";
import { CLASSES, ROOM_HEIGHT, ROOM_SIDE, type Scene } from "./scenes.js";

const PIXELS_PER_METRE = 56;
const DOT_SIDE = 3;
const BACKGROUND = [255, 255, 255];
/** By label. */
const COLORS: readonly number[][] = [
  [205, 209, 214],
  [140, 148, 160],
  [0, 114, 178],
  [230, 159, 0],
  [0, 158, 115],
  [204, 70, 130],
];

/** An isometric view from above the open corner of the room, as an image [3, H, W]. */
function draw({ points, labels }: Scene): Tensor {
  const across = Math.cos(Math.PI / 6);
  const width = Math.ceil(2 * across * ROOM_SIDE * PIXELS_PER_METRE);
  const height = Math.ceil((ROOM_SIDE + ROOM_HEIGHT) * PIXELS_PER_METRE);
  const nearest = new Float32Array(width * height).fill(-Infinity);
  const colors: number[][] = Array(width * height).fill(BACKGROUND);
  const classes = labels.toArray() as number[];
  for (const [index, [x, y, z]] of (points.toArray() as number[][]).entries()) {
    const left = Math.round(width / 2 + (y - x) * across * PIXELS_PER_METRE);
    const top = Math.round((ROOM_HEIGHT + (x + y) / 2 - z) * PIXELS_PER_METRE);
    for (let row = Math.max(top, 0); row < Math.min(top + DOT_SIDE, height); row++) {
      for (let column = Math.max(left, 0); column < Math.min(left + DOT_SIDE, width); column++) {
        const pixel = row * width + column;
        if (x + y + z < nearest[pixel]) continue;
        nearest[pixel] = x + y + z;
        colors[pixel] = COLORS[classes[index]];
      }
    }
  }
  return tensor(colors.flat(), { shape: [height, width, 3], dtype: "uint8" }).permute([2, 0, 1]);
}

/** Rooms side by side, with each point in the colour of its label. */
export function rooms(heading: Heading, scenes: readonly Scene[]): Section {
  const legend = Object.fromEntries(CLASSES.map((name, label) => [name, COLORS[label]]));
  return pictures({ ...heading, kind: "photos", images: stack(scenes.map(draw)), legend });
}
