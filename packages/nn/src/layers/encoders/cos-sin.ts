// biome-ignore-all lint/complexity/noThisInStatic: a factory builds the class that it is called on.
import { cat, linspace, type Tensor, zeros, zerosLike } from "@x/core";
import { checkInteger, checkPositive, checkRange, defineSignature, readOptions } from "@x/core/internal";
import { checkShapeIs } from "../../checks.js";
import { Parameter } from "../../module/parameter.js";
import { copyAsRows, type EncoderOptions, NumericalEncoder, type Rows } from "./encoder.js";

/** The class that a static factory is called on. */
type EncoderClass<Encoder> = new (frequency: Tensor, phaseShift: Tensor, options?: EncoderOptions) => Encoder;

/** What a factory is given: a number of frequencies, and a range of either frequencies or absolute values. */
type FrequencyRange = [numFrequencies: number, minFrequency: number, maxFrequency: number, options?: EncoderOptions];
type ValueRange = [numFrequencies: number, minAbsValue: number, maxAbsValue: number, options?: EncoderOptions];

const SPACINGS = {
  Linspace: (count: number, min: number, max: number): Tensor => linspace(min, max, count),
  Logspace: (count: number, min: number, max: number): Tensor =>
    linspace(Math.log(min), Math.log(max), count, { dtype: "float64" }).exp().to("float32"),
  Rand: (count: number, min: number, max: number): Tensor => zeros([count]).uniform_({ from: min, to: max }),
};

function create<Encoder>(
  encoderClass: EncoderClass<Encoder>,
  spacing: keyof typeof SPACINGS,
  range: "Frequency" | "ValueRange",
  [count, min, max, options]: FrequencyRange,
): Encoder {
  const op = `${encoderClass.name}.create${spacing}${range}`;
  const quantity = range === "Frequency" ? "Frequency" : "AbsValue";
  checkInteger(op, "numFrequencies", count, 1);
  checkRange(op, `max${quantity}`, max, checkPositive(op, `min${quantity}`, min), Number.MAX_VALUE);
  const [lowest, highest] = range === "Frequency" ? [min, max] : [1 / max, 1 / min];
  const frequency = SPACINGS[spacing](count, lowest, highest);
  return new encoderClass(frequency, zerosLike(frequency), options);
}

/**
 * Encodes a number x as sin(x · frequency + phaseShift), followed by the cosine of the same. Both arguments are
 * [features, M] or [M]. The sines and the cosines start from the same values, and learn separately.
 */
export class CosSinNumericalEncoder extends NumericalEncoder {
  /** @internal */
  static readonly signature = defineSignature<CosSinNumericalEncoder>({
    positional: ["frequency", "phaseShift"],
    derived: ({ frequency, phaseShift }) => ({
      frequency: frequency.detach().chunk(2, 1)[0],
      phaseShift: phaseShift.detach().chunk(2, 1)[0],
      learnable: frequency.requiresGrad,
    }),
  });

  /** [inputSize, 2M] */
  frequency: Parameter;
  /** [inputSize, 2M] */
  phaseShift: Parameter;

  constructor(frequency: Rows, phaseShift: Rows, options?: EncoderOptions) {
    super();
    const op = new.target.name;
    const { learnable } = readOptions(op, options, { learnable: false });
    const frequencies = copyAsRows(op, "frequency", frequency);
    const shifts = checkShapeIs(op, "phaseShift", copyAsRows(op, "phaseShift", phaseShift), frequencies.shape);
    this.frequency = new Parameter(frequencies.repeat([1, 2]), { requiresGrad: learnable });
    this.phaseShift = new Parameter(shifts.repeat([1, 2]), { requiresGrad: learnable });
  }

  /** An encoder whose frequencies are evenly spaced from minFrequency to maxFrequency. */
  static createLinspaceFrequency<Encoder>(this: EncoderClass<Encoder>, ...range: FrequencyRange): Encoder {
    return create(this, "Linspace", "Frequency", range);
  }

  /** An encoder whose frequencies are evenly spaced from 1/maxAbsValue to 1/minAbsValue. */
  static createLinspaceValueRange<Encoder>(this: EncoderClass<Encoder>, ...range: ValueRange): Encoder {
    return create(this, "Linspace", "ValueRange", range);
  }

  /** An encoder whose frequencies are evenly spaced in the logarithm from minFrequency to maxFrequency. */
  static createLogspaceFrequency<Encoder>(this: EncoderClass<Encoder>, ...range: FrequencyRange): Encoder {
    return create(this, "Logspace", "Frequency", range);
  }

  /** An encoder whose frequencies are evenly spaced in the logarithm from 1/maxAbsValue to 1/minAbsValue. */
  static createLogspaceValueRange<Encoder>(this: EncoderClass<Encoder>, ...range: ValueRange): Encoder {
    return create(this, "Logspace", "ValueRange", range);
  }

  /** An encoder whose frequencies are drawn uniformly from minFrequency to maxFrequency. */
  static createRandFrequency<Encoder>(this: EncoderClass<Encoder>, ...range: FrequencyRange): Encoder {
    return create(this, "Rand", "Frequency", range);
  }

  /** An encoder whose frequencies are drawn uniformly from 1/maxAbsValue to 1/minAbsValue. */
  static createRandValueRange<Encoder>(this: EncoderClass<Encoder>, ...range: ValueRange): Encoder {
    return create(this, "Rand", "ValueRange", range);
  }

  get inputSize(): number {
    return this.frequency.shape[0];
  }

  get outputSize(): number {
    return this.frequency.shape[1];
  }

  protected encode(values: Tensor): Tensor {
    const [forSine, forCosine] = values.mul(this.frequency).add(this.phaseShift).chunk(2, -1);
    return cat([forSine.sin(), forCosine.cos()], -1);
  }

  protected override printedOptions(): Record<string, unknown> {
    return { ...super.printedOptions(), learnable: this.frequency.requiresGrad };
  }
}

/** `CosSinNumericalEncoder` with asinh(x) as one more entry, which tells apart values that the waves confuse. */
export class AsinhCosSinNumericalEncoder extends CosSinNumericalEncoder {
  override get outputSize(): number {
    return super.outputSize + 1;
  }

  protected override encode(values: Tensor): Tensor {
    const waves = super.encode(values);
    return cat([waves, values.to(waves.dtype).asinh().expand(waves.shape.with(-1, 1))], -1);
  }
}
