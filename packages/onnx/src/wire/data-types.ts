import type { DType } from "@x/core";

/** ONNX's code for each dtype. */
export const DATA_TYPES: Readonly<Record<DType, number>> = {
  float32: 1,
  uint8: 2,
  int8: 3,
  int16: 5,
  int32: 6,
  int64: 7,
  bool: 9,
  float16: 10,
  float64: 11,
  bfloat16: 16,
};

const OTHER_NAMES: Readonly<Record<number, string>> = {
  4: "uint16",
  8: "string",
  12: "uint32",
  13: "uint64",
  14: "complex64",
  15: "complex128",
};

/** The dtype that an ONNX code stands for, if there is one. */
export function dtypeOf(code: number | undefined): DType | undefined {
  return (Object.keys(DATA_TYPES) as DType[]).find((dtype) => DATA_TYPES[dtype] === code);
}

/** How an error calls a data type that has no dtype. */
export function describeDataType(code: number = 0): string {
  return `the data type ${OTHER_NAMES[code] ?? `number ${code}`}`;
}
