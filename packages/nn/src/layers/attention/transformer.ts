import { full, type Tensor } from "@x/core";
import { checkFloating, checkInteger, defineSignature, describe, readOptions } from "@x/core/internal";
import { checkLayerCount } from "../../checks.js";
import { ModuleList } from "../../module/containers.js";
import { copyModule } from "../../module/copy/deep-copy.js";
import { xavierUniform_ } from "../../module/init.js";
import { type Layer, Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type ParameterOptions } from "../../module/parameter.js";
import { LayerNorm } from "../normalization/normalization.js";
import {
  DECODER_MASKS,
  type DecoderMasks,
  type EncoderLayerMasks,
  LAYER_DEFAULTS,
  TransformerDecoderLayer,
  TransformerEncoderLayer,
  type TransformerLayerOptions,
} from "./transformer-layers.js";

/** The masks of `TransformerEncoder`. */
export interface EncoderMasks extends Omit<EncoderLayerMasks, "srcMask"> {
  /** The `srcMask` of each layer. */
  mask?: Tensor | null;
}

/** The masks of `Transformer`. */
export interface TransformerMasks extends DecoderMasks, Omit<EncoderLayerMasks, "isCausal"> {
  /** Stands for a causal `srcMask`, if none is given. Default false. */
  srcIsCausal?: boolean;
}

/** A module that can stand in for a Transformer's encoder. */
interface Encoder extends Module {
  forward(src: Tensor, options?: EncoderMasks): Tensor;
}

/** A module that can stand in for a Transformer's decoder. */
interface Decoder extends Module {
  forward(tgt: Tensor, memory: Tensor, options?: DecoderMasks): Tensor;
}

/** The options of `Transformer`. */
export interface TransformerOptions extends TransformerLayerOptions {
  /** The features of each position. Default 512. */
  dModel?: number;
  /** The number of heads. Default 8. */
  nhead?: number;
  /** Default 6. */
  numEncoderLayers?: number;
  /** Default 6. */
  numDecoderLayers?: number;
  /** Replaces the encoder. As in PyTorch, its matrices are drawn again. */
  customEncoder?: Encoder | null;
  /** Replaces the decoder. As in PyTorch, its matrices are drawn again. */
  customDecoder?: Decoder | null;
}

function checkModule<Given>(op: string, name: string, module: Given): Given {
  if (module instanceof Module) return module;
  throw new TypeError(`${op}: ${name} must be a Module, got ${describe(module)}`);
}

/** Copies of a layer, or what a function gives on each call. */
function repeatLayer<Item extends Module>(op: string, layer: Item | (() => Item), count: number): ModuleList<Item> {
  const isFactory = typeof layer === "function" && !(layer instanceof Module);
  const advice = "pass a function that makes the layer instead";
  const make = isFactory
    ? (layer as () => Item)
    : (): Item => copyModule(op, checkModule(op, "the layer", layer as Item), { advice });
  const length = checkLayerCount(op, "numLayers", count);
  return new ModuleList(...Array.from({ length }, () => checkModule(op, "the layer", make())));
}

function readNorm(op: string, options: { norm?: Layer | null } | undefined): Layer | null {
  const { norm } = readOptions(op, options, { norm: null });
  return norm === null ? null : checkModule(op, "norm", norm);
}

/** A stack of encoder layers, and then `norm` if one is given. */
export class TransformerEncoder extends Module {
  /** @internal */
  static readonly signature = defineSignature<TransformerEncoder>({
    positional: ["encoderLayer", "numLayers"],
    options: ["norm"],
    derived: ({ layers }) => ({ encoderLayer: layers.at(0), numLayers: layers.length }),
  });

  layers: ModuleList<TransformerEncoderLayer>;
  norm: Layer | null;

  /** The layers start as copies of `encoderLayer`. If that is a function, it is called to make each. */
  constructor(
    encoderLayer: TransformerEncoderLayer | (() => TransformerEncoderLayer),
    numLayers: number,
    options?: { norm?: Layer | null },
  ) {
    super();
    this.norm = readNorm("TransformerEncoder", options);
    this.layers = repeatLayer<TransformerEncoderLayer>("TransformerEncoder", encoderLayer, numLayers);
  }

  /** Maps [S, N, dModel] to the same shape. N may be left out. */
  forward(src: Tensor, options?: EncoderMasks): Tensor {
    const { mask, ...others } = readOptions("TransformerEncoder", options, {
      mask: null,
      srcKeyPaddingMask: null,
      isCausal: false,
    });
    let output = src;
    for (const layer of this.layers) output = layer.forward(output, { srcMask: mask, ...others });
    return this.norm ? this.norm.forward(output) : output;
  }
}

/** A stack of decoder layers, and then `norm` if one is given. */
export class TransformerDecoder extends Module {
  /** @internal */
  static readonly signature = defineSignature<TransformerDecoder>({
    positional: ["decoderLayer", "numLayers"],
    options: ["norm"],
    derived: ({ layers }) => ({ decoderLayer: layers.at(0), numLayers: layers.length }),
  });

  layers: ModuleList<TransformerDecoderLayer>;
  norm: Layer | null;

  /** The layers start as copies of `decoderLayer`. If that is a function, it is called to make each. */
  constructor(
    decoderLayer: TransformerDecoderLayer | (() => TransformerDecoderLayer),
    numLayers: number,
    options?: { norm?: Layer | null },
  ) {
    super();
    this.norm = readNorm("TransformerDecoder", options);
    this.layers = repeatLayer<TransformerDecoderLayer>("TransformerDecoder", decoderLayer, numLayers);
  }

  /** Maps a target [T, N, dModel] to the same shape, given a memory [S, N, dModel]. N may be left out of both. */
  forward(tgt: Tensor, memory: Tensor, options?: DecoderMasks): Tensor {
    const masks = readOptions("TransformerDecoder", options, DECODER_MASKS);
    let output = tgt;
    for (const layer of this.layers) output = layer.forward(output, memory, masks);
    return this.norm ? this.norm.forward(output) : output;
  }
}

const DEFAULTS = {
  dModel: 512,
  nhead: 8,
  numEncoderLayers: 6,
  numDecoderLayers: 6,
  customEncoder: null,
  customDecoder: null,
  ...LAYER_DEFAULTS,
} as const;

/** An encoder and a decoder, each with a last normalisation (Vaswani et al., 2017). */
export class Transformer extends Module {
  /** @internal */
  static readonly signature = defineSignature<Transformer>({ derived: (transformer) => transformer.#options });

  encoder: Encoder;
  decoder: Decoder;
  readonly dModel: number;
  readonly nhead: number;
  readonly batchFirst: boolean;
  readonly #options: TransformerOptions;

  constructor(options?: TransformerOptions) {
    super();
    const op = "Transformer";
    const { dtype, device, ...settings } = readOptions(op, options, DEFAULTS);
    const { dModel, nhead, numEncoderLayers, numDecoderLayers, customEncoder, customDecoder, ...shared } = settings;
    this.#options = settings;
    this.dModel = checkInteger(op, "dModel", dModel, 1);
    this.nhead = checkInteger(op, "nhead", nhead, 1);
    this.batchFirst = shared.batchFirst;
    const layerOptions = { ...shared, dtype, device };
    const lastNorm = (): { norm: Layer } => ({
      norm: new LayerNorm(dModel, { eps: shared.layerNormEps, bias: shared.bias, dtype, device }),
    });
    this.encoder =
      customEncoder === null
        ? new TransformerEncoder(
            new TransformerEncoderLayer(dModel, nhead, layerOptions),
            checkLayerCount(op, "numEncoderLayers", numEncoderLayers),
            lastNorm(),
          )
        : checkModule(op, "customEncoder", customEncoder);
    this.decoder =
      customDecoder === null
        ? new TransformerDecoder(
            new TransformerDecoderLayer(dModel, nhead, layerOptions),
            checkLayerCount(op, "numDecoderLayers", numDecoderLayers),
            lastNorm(),
          )
        : checkModule(op, "customDecoder", customDecoder);
    for (const parameter of this.parameters()) if (parameter.ndim > 1) xavierUniform_(parameter);
  }

  /** A causal mask of the shape [size, size], with −∞ above the diagonal and 0 elsewhere. */
  static generateSquareSubsequentMask(size: number, options?: ParameterOptions): Tensor {
    const op = "generateSquareSubsequentMask";
    const { dtype, device } = readOptions(op, options, PARAMETER_DEFAULTS);
    const zeros = full([checkInteger(op, "size", size, 0), size], 0, { dtype, device });
    return checkFloating(op, zeros, "the mask").fill_(-Infinity).triu({ diagonal: 1 });
  }

  /** Encodes a source [S, N, dModel], and decodes a target [T, N, dModel] against it. N may be left out of both. */
  forward(src: Tensor, tgt: Tensor, options?: TransformerMasks): Tensor {
    const defaults = { srcMask: null, srcKeyPaddingMask: null, srcIsCausal: false, ...DECODER_MASKS } as const;
    const { srcMask, srcKeyPaddingMask, srcIsCausal, ...decoderMasks } = readOptions("Transformer", options, defaults);
    const memory = this.encoder.forward(src, { mask: srcMask, srcKeyPaddingMask, isCausal: srcIsCausal });
    return this.decoder.forward(tgt, memory, decoderMasks);
  }
}
