/** The element types, in the order of their codes in the addon. */
export const DTYPES = [
  "bool",
  "uint8",
  "int8",
  "int16",
  "int32",
  "int64",
  "float16",
  "bfloat16",
  "float32",
  "float64",
] as const;

/** The type of a tensor's elements. */
export type DType = (typeof DTYPES)[number];

/** Bytes per element. */
export const ELEMENT_BYTES: Readonly<Record<DType, number>> = {
  bool: 1,
  uint8: 1,
  int8: 1,
  int16: 2,
  int32: 4,
  int64: 8,
  float16: 2,
  bfloat16: 2,
  float32: 4,
  float64: 8,
};

/** Whether `dtype` is one of the four floating-point types. */
export function isFloating(dtype: DType): boolean {
  return dtype === "float32" || dtype === "float64" || dtype === "float16" || dtype === "bfloat16";
}

/** Returns `dtype`, or throws if it names no element type. */
export function checkDType(op: string, dtype: unknown): DType {
  if (DTYPES.includes(dtype as DType)) return dtype as DType;
  throw new TypeError(`${op}: unknown dtype ${String(dtype)}; expected one of ${DTYPES.join(", ")}`);
}

/** 0 for bool, 1 for integers and 2 for floats: a value converts upward without changing its kind. */
export function category(dtype: DType): number {
  if (isFloating(dtype)) return 2;
  return dtype === "bool" ? 0 : 1;
}

/** The smallest type that holds both, by PyTorch's rules. */
export function promoteTypes(a: DType, b: DType): DType {
  if (a === b) return a;
  const [lower, upper] = DTYPES.indexOf(a) < DTYPES.indexOf(b) ? [a, b] : [b, a];
  if (lower === "uint8" && upper === "int8") return "int16";
  if (lower === "float16" && upper === "bfloat16") return "float32";
  return upper;
}

/** The type that kernels accumulate `dtype` in: float32, float64 or int64. */
export function accumulatorType(dtype: DType): DType {
  if (dtype === "float64") return dtype;
  return isFloating(dtype) ? "float32" : "int64";
}

/** `dtype` if it is floating, and float32 otherwise. */
export function floatingType(dtype: DType): DType {
  return isFloating(dtype) ? dtype : "float32";
}
