export { AsinhNumericalEncoder } from "./asinh.js";
export { AsinhCosSinNumericalEncoder, CosSinNumericalEncoder } from "./cos-sin.js";
export type { EncoderOptions, NumericalEncoder, Rows } from "./encoder.js";
export { PiecewiseLinearNumericalEncoder } from "./piecewise-linear.js";
