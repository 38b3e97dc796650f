// This file only has to compile.
import { type NestedArray, ones, type Tensor, type TensorData } from "@x/core";
import { type Layer, Linear, Module, ReLU } from "@x/nn";

const x = ones([2, 2]);

export const doubled: number[] = x.toArray().map((value) => value * 2);
export const rows: number[][] = x.toArray().map((row) => row.map((value) => value + 1));
export const corner: number = x.toArray()[0][1];
export const first: number = x.data()[0] + 1;
export const total: number = x.data().reduce((sum, value) => sum + value, 0);
export const halves = x.data().map((value) => value / 2);
export const large: bigint = x.data<BigInt64Array>()[0];
export const flag: boolean = x.any().item();
export const isSet = x.any().item<boolean>() === true;
export const entries: Tensor[] = [...x];
// @ts-expect-error: an element is never text.
export const text: string = x.item();

// The casts and tests that the plain unions need.
const values = x.toArray();
const data = x.data();
export const casts = [values as number, values as boolean, values as number[][], values as boolean[], values === true];
export const direct = [
  x.toArray() as boolean[][],
  x.data() as BigInt64Array,
  data as BigInt64Array,
  data as Uint8Array,
];
export const unions: [NestedArray, TensorData, number] = [values, data, x.item() * 2];
export const narrowed = typeof values === "number" || typeof values === "boolean" ? 1 : values.length;
export const bytes = data instanceof BigInt64Array ? data.byteLength : data.length;

class Pair extends Module {
  override name = "pair";
  inner = new Linear(2, 2);

  forward(a: Tensor, b?: Tensor) {
    return { sum: this.inner(a).add(b ?? 0) };
  }
}

export const sum: Tensor = new Pair()(x, x).sum;
export const layer: Layer = new ReLU();
export const output: Tensor = layer(x);
export const modules: Module[] = [new Pair(), layer];
export const results: unknown[] = [modules[0].forward(x), modules[0](x)];
// @ts-expect-error: the arguments are those of forward.
new Pair()("text");
