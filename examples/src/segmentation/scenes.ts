import { cat, full, rand, randint, randn, randperm, stack, type Tensor, tensor } from "@x/core";

/** A room as points: positions [points, 3] in metres, with z upwards, and the class of each as int64. */
export interface Scene {
  points: Tensor;
  labels: Tensor;
}

/** The side of a room's floor. */
export const ROOM_SIDE = 4;
/** The height of its walls, which nothing in it exceeds. */
export const ROOM_HEIGHT = 1.5;

const OBJECTS_IN_ROOM = 4;
const NOISE = 0.01;

const between = (low: number, high: number, count: number = 1): Tensor =>
  rand([count])
    .mul(high - low)
    .add(low);

/** Turns a profile about the z axis. */
function revolve(radius: Tensor, height: Tensor): Tensor {
  const turn = between(0, 2 * Math.PI, radius.numel());
  return stack([radius.mul(turn.cos()), radius.mul(turn.sin()), height], 1);
}

/** Each gives `count` points on a shape that stands on the origin, within a radius of 1. */
const OBJECTS: Record<string, (count: number) => Tensor> = {
  box(count) {
    const inside = between(-1, 1, 3 * count).view([count, 3]);
    const surface = inside.div(inside.abs().amax({ dim: 1, keepdim: true }));
    return surface.add(tensor([0, 0, 1])).mul(0.7);
  },
  ball(count) {
    const height = between(-1, 1, count);
    return revolve(height.square().neg().add(1).sqrt(), height.add(1));
  },
  column: (count) => revolve(full([count], 0.5), between(0, 2.2, count)),
  cone(count) {
    const depth = rand([count]).sqrt();
    return revolve(depth, depth.neg().add(1).mul(2));
  },
};

/** The names of the classes, by label. */
export const CLASSES = ["floor", "wall", ...Object.keys(OBJECTS)];

/** A shape of random size and heading, somewhere in one quarter of the room. */
function place(shape: Tensor, quarter: number): Tensor {
  const heading = between(0, 2 * Math.PI).item();
  const turn = tensor([
    [Math.cos(heading), Math.sin(heading), 0],
    [-Math.sin(heading), Math.cos(heading), 0],
    [0, 0, 1],
  ]);
  const centre = tensor([0.25 + 0.5 * (quarter % 2), 0.25 + 0.5 * Math.floor(quarter / 2), 0]).mul(ROOM_SIDE);
  const shift = between(-0.25, 0.25, 3).mul(tensor([1, 1, 0]));
  return shape.mul(between(0.45, 0.65)).matmul(turn).add(centre).add(shift);
}

/** A floor, two walls and four objects of random kinds, in about `points` noisy points of no particular order. */
export function generateScene(points: number): Scene {
  const share = (fraction: number): number => Math.ceil(fraction * points);
  const plane = (fraction: number, size: number[]): Tensor => rand([share(fraction), 3]).mul(tensor(size));
  const kinds = randint(0, CLASSES.length - 2, [OBJECTS_IN_ROOM]).toArray() as number[];
  const parts = [
    { label: 0, surface: plane(0.36, [ROOM_SIDE, ROOM_SIDE, 0]) },
    { label: 1, surface: plane(0.12, [ROOM_SIDE, 0, ROOM_HEIGHT]) },
    { label: 1, surface: plane(0.12, [0, ROOM_SIDE, ROOM_HEIGHT]) },
    ...kinds.map((kind, quarter) => ({
      label: 2 + kind,
      surface: place(OBJECTS[CLASSES[2 + kind]](share(0.1)), quarter),
    })),
  ];
  const surfaces = cat(parts.map(({ surface }) => surface));
  const labels = cat(parts.map(({ label, surface }) => full([surface.shape[0]], label, { dtype: "int64" })));
  const order = randperm(labels.numel());
  return {
    points: surfaces.add(randn(surfaces.shape).mul(NOISE)).indexSelect(0, order),
    labels: labels.indexSelect(0, order),
  };
}
