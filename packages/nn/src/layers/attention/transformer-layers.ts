import type { Tensor } from "@x/core";
import { checkChoice, checkInteger, defineSignature, readOptions } from "@x/core/internal";
import { checkRank, checkShapeIs } from "../../checks.js";
import { gelu } from "../../functional/elementwise/activations.js";
import { type Layer, Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type ParameterOptions } from "../../module/parameter.js";
import { LayerNorm } from "../normalization/normalization.js";
import { Linear } from "../product/linear.js";
import { Dropout } from "../random/dropout.js";
import { MultiheadAttention } from "./multihead-attention.js";

/** What stands between the two linear maps of a Transformer's layer. */
export type TransformerActivation = "relu" | "gelu" | Layer | ((input: Tensor) => Tensor);

/** The options of `TransformerEncoderLayer` and `TransformerDecoderLayer`. */
export interface TransformerLayerOptions extends ParameterOptions {
  /** The width of the feed-forward network. Default 2048. */
  dimFeedforward?: number;
  /** The probability of every dropout in the layer. Default 0.1. */
  dropout?: number;
  /** Default `"relu"`. */
  activation?: TransformerActivation;
  /** Default 1e-5. */
  layerNormEps?: number;
  /** Takes and gives [N, L, dModel] rather than [L, N, dModel]. Default false. */
  batchFirst?: boolean;
  /** Normalises the input of each block rather than its sum with the residual. Default false. */
  normFirst?: boolean;
  /** Whether the linear maps and the normalisations have biases. Default true. */
  bias?: boolean;
}

/** The masks of an encoder's layer. A bool mask is true where attention is **not** allowed; a float one is added. */
export interface EncoderLayerMasks {
  /** [S, S] or [N · nhead, S, S]. */
  srcMask?: Tensor | null;
  /** [N, S]: positions to leave out. */
  srcKeyPaddingMask?: Tensor | null;
  /** Lets a position attend only to those up to itself, if no mask of the shape [S, S] is given. Default false. */
  isCausal?: boolean;
}

/** The masks of a decoder and its layers. A bool mask is true where attention is **not** allowed; a float one is added. */
export interface DecoderMasks {
  /** [T, T] or [N · nhead, T, T]. */
  tgtMask?: Tensor | null;
  /** [T, S] or [N · nhead, T, S]. */
  memoryMask?: Tensor | null;
  /** [N, T]: positions of the target to leave out. */
  tgtKeyPaddingMask?: Tensor | null;
  /** [N, S]: positions of the memory to leave out. */
  memoryKeyPaddingMask?: Tensor | null;
  /** Stands for a causal `tgtMask`, if none is given. Default false. */
  tgtIsCausal?: boolean;
  /** Stands for a causal `memoryMask`, if none is given. Default false. */
  memoryIsCausal?: boolean;
}

/** The defaults of `TransformerLayerOptions`. */
export const LAYER_DEFAULTS = {
  dimFeedforward: 2048,
  dropout: 0.1,
  activation: "relu",
  layerNormEps: 1e-5,
  batchFirst: false,
  normFirst: false,
  bias: true,
  ...PARAMETER_DEFAULTS,
} as const;

/** The defaults of `DecoderMasks`. */
export const DECODER_MASKS = {
  tgtMask: null,
  memoryMask: null,
  tgtKeyPaddingMask: null,
  memoryKeyPaddingMask: null,
  tgtIsCausal: false,
  memoryIsCausal: false,
} as const;

/** Self-attention and a feed-forward network, each in a residual block. A decoder's layer adds a third block. */
abstract class TransformerLayer extends Module {
  /** @internal */
  static readonly signature = defineSignature<TransformerLayer>({
    positional: ["dModel", "nhead"],
    options: ["activation", "normFirst"],
    derived: ({ selfAttn, linear1, dropout, norm1 }) => ({
      dModel: selfAttn.embedDim,
      nhead: selfAttn.numHeads,
      dimFeedforward: linear1.outFeatures,
      dropout: dropout.p,
      layerNormEps: norm1.eps,
      batchFirst: selfAttn.batchFirst,
      bias: linear1.bias !== null,
    }),
  });

  selfAttn: MultiheadAttention;
  /** A decoder's attention to the memory. It is declared here to keep PyTorch's order of parameters. */
  protected multiheadAttn: MultiheadAttention | null;
  linear1: Linear;
  dropout: Dropout;
  linear2: Linear;
  norm1: LayerNorm;
  norm2: LayerNorm;
  dropout1: Dropout;
  dropout2: Dropout;
  activation: TransformerActivation;
  normFirst: boolean;

  /** @internal */
  constructor(dModel: number, nhead: number, options: TransformerLayerOptions | undefined, hasMemory: boolean) {
    super();
    const op = new.target.name;
    const settings = readOptions(op, options, LAYER_DEFAULTS);
    const { dropout, activation, batchFirst, bias, dtype, device } = settings;
    checkInteger(op, "dModel", dModel, 1);
    checkInteger(op, "nhead", nhead, 1);
    const width = checkInteger(op, "dimFeedforward", settings.dimFeedforward, 1);
    const isCallable = typeof activation === "function";
    this.activation = isCallable ? activation : checkChoice(op, "activation", activation, ["relu", "gelu"]);
    this.normFirst = settings.normFirst;
    const common = { bias, dtype, device };
    const attention = (): MultiheadAttention =>
      new MultiheadAttention(dModel, nhead, { dropout, batchFirst, ...common });
    this.selfAttn = attention();
    this.multiheadAttn = hasMemory ? attention() : null;
    this.linear1 = new Linear(dModel, width, common);
    this.dropout = new Dropout({ p: dropout });
    this.linear2 = new Linear(width, dModel, common);
    this.norm1 = new LayerNorm(dModel, { eps: settings.layerNormEps, ...common });
    this.norm2 = new LayerNorm(dModel, { eps: settings.layerNormEps, ...common });
    this.dropout1 = new Dropout({ p: dropout });
    this.dropout2 = new Dropout({ p: dropout });
  }

  /** @internal */
  protected checkSequence(name: string, sequence: Tensor): Tensor {
    const op = this.constructor.name;
    return checkShapeIs(op, name, sequence, checkRank(op, name, sequence, 2, 3).shape.with(-1, this.selfAttn.embedDim));
  }

  /** @internal */
  protected residual(input: Tensor, norm: Layer, dropout: Layer, block: (input: Tensor) => Tensor): Tensor {
    if (this.normFirst) return input.add(dropout.forward(block(norm.forward(input))));
    return norm.forward(input.add(dropout.forward(block(input))));
  }

  /** @internal */
  protected feedForward(input: Tensor): Tensor {
    return this.linear2.forward(this.dropout.forward(this.#activate(this.linear1.forward(input))));
  }

  #activate(input: Tensor): Tensor {
    const { activation } = this;
    if (typeof activation === "string") return activation === "relu" ? input.relu() : gelu(input);
    return activation(input);
  }

  protected override printedOptions(): Record<string, unknown> {
    const { activation, normFirst } = this;
    return { activation: typeof activation === "string" ? activation : undefined, normFirst };
  }
}

/** Self-attention and a feed-forward network (Vaswani et al., 2017). */
export class TransformerEncoderLayer extends TransformerLayer {
  constructor(dModel: number, nhead: number, options?: TransformerLayerOptions) {
    super(dModel, nhead, options, false);
  }

  /** Maps [S, N, dModel] to the same shape. N may be left out. */
  forward(src: Tensor, options?: EncoderLayerMasks): Tensor {
    const masks = readOptions("TransformerEncoderLayer", options, {
      srcMask: null,
      srcKeyPaddingMask: null,
      isCausal: false,
    });
    const own = {
      attnMask: masks.srcMask,
      keyPaddingMask: masks.srcKeyPaddingMask,
      isCausal: masks.isCausal,
      needWeights: false,
    };
    const input = this.checkSequence("src", src);
    const attended = this.residual(input, this.norm1, this.dropout1, (x) => this.selfAttn.forward(x, x, x, own)[0]);
    return this.residual(attended, this.norm2, this.dropout2, (x) => this.feedForward(x));
  }
}

/** Self-attention, attention to an encoder's output, and a feed-forward network (Vaswani et al., 2017). */
export class TransformerDecoderLayer extends TransformerLayer {
  /** The attention to the memory. */
  declare multiheadAttn: MultiheadAttention;
  norm3: LayerNorm;
  dropout3: Dropout;

  constructor(dModel: number, nhead: number, options?: TransformerLayerOptions) {
    super(dModel, nhead, options, true);
    const { bias, dtype, device } = options ?? {};
    this.norm3 = new LayerNorm(dModel, { eps: this.norm1.eps, bias, dtype, device });
    this.dropout3 = new Dropout({ p: this.dropout.p });
  }

  /** Maps a target [T, N, dModel] to the same shape, given a memory [S, N, dModel]. N may be left out of both. */
  forward(tgt: Tensor, memory: Tensor, options?: DecoderMasks): Tensor {
    const masks = readOptions("TransformerDecoderLayer", options, DECODER_MASKS);
    const own = {
      attnMask: masks.tgtMask,
      keyPaddingMask: masks.tgtKeyPaddingMask,
      isCausal: masks.tgtIsCausal,
      needWeights: false,
    };
    const cross = {
      attnMask: masks.memoryMask,
      keyPaddingMask: masks.memoryKeyPaddingMask,
      isCausal: masks.memoryIsCausal,
      needWeights: false,
    };
    const input = this.checkSequence("tgt", tgt);
    this.checkSequence("memory", memory);
    const attended = this.residual(input, this.norm1, this.dropout1, (x) => this.selfAttn.forward(x, x, x, own)[0]);
    const recall = (x: Tensor): Tensor => this.multiheadAttn.forward(x, memory, memory, cross)[0];
    const informed = this.residual(attended, this.norm2, this.dropout2, recall);
    return this.residual(informed, this.norm3, this.dropout3, (x) => this.feedForward(x));
  }
}
