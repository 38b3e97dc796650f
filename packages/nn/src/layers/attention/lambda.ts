import { einsum, randn, type Tensor } from "@x/core";
import { checkInteger, convolution, defineSignature, readOptions } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, Parameter, type ParameterOptions } from "../../module/parameter.js";
import { Conv2d } from "../convolution/convolution.js";
import { BatchNorm2d } from "../normalization/batch-norm.js";

/** The options of `LambdaLayer`. One of `r` and `n` is needed, and `r` wins. */
export interface LambdaLayerOptions extends ParameterOptions {
  /** The number of pixels, for an embedding of every pair of them. */
  n?: number | null;
  /** The odd side of a window, for an embedding of the offsets within it. */
  r?: number | null;
  /** The number of queries at each pixel, which must divide outChannels. Default 4. */
  numHeads?: number;
  /** The number of keys and values at each pixel. Default 1. */
  dimU?: number;
}

/**
 * Long-range interactions without an attention map. With queries Q, keys K (a softmax over the pixels j), values V
 * and position embeddings E, channel h·dimV + v at pixel i is Σ_k Q[h,k,i] Σ_{u,j} (K[k,u,j] + E[i,j,k,u]) V[v,u,j].
 *
 * From "LambdaNetworks: Modeling long-range interactions without attention".
 */
export class LambdaLayer extends Module {
  /** @internal */
  static readonly signature = defineSignature<LambdaLayer>({
    positional: ["inChannels", "outChannels", "dimK"],
    options: ["numHeads", "dimU"],
    derived: (layer) => ({
      inChannels: layer.toQ.inChannels,
      outChannels: layer.dimV * layer.numHeads,
      n: layer.pairEmbedding?.shape[0],
      r: layer.windowEmbedding?.shape[3],
    }),
  });

  static override readonly stateKeys = { windowEmbedding: "R", pairEmbedding: "pos_emb" };

  readonly dimK: number;
  readonly dimU: number;
  readonly dimV: number;
  readonly numHeads: number;
  readonly toQ: Conv2d;
  readonly toK: Conv2d;
  readonly toV: Conv2d;
  readonly normQ: BatchNorm2d;
  readonly normV: BatchNorm2d;
  /** [dimK, dimU, 1, r, r], under the key `R`. */
  windowEmbedding: Parameter | null = null;
  /** [n, n, dimK, dimU], under the key `pos_emb`. */
  pairEmbedding: Parameter | null = null;

  constructor(inChannels: number, outChannels: number, dimK: number, options?: LambdaLayerOptions) {
    super();
    const op = new.target.name;
    const defaults = { n: null, r: null, numHeads: 4, dimU: 1, ...PARAMETER_DEFAULTS };
    const { n, r, numHeads, dimU, ...placement } = readOptions(op, options, defaults);
    this.dimK = checkInteger(op, "dimK", dimK, 1);
    this.dimU = checkInteger(op, "dimU", dimU, 1);
    this.numHeads = checkInteger(op, "numHeads", numHeads, 1);
    this.dimV = checkInteger(op, "outChannels", outChannels, 1) / numHeads;
    if (!Number.isInteger(this.dimV)) {
      throw new RangeError(`${op}: numHeads ${numHeads} must divide outChannels ${outChannels}`);
    }
    if (r !== null) {
      if (checkInteger(op, "r", r, 1) % 2 === 0) throw new RangeError(`${op}: r must be odd, got ${r}`);
      this.windowEmbedding = new Parameter(randn([dimK, dimU, 1, r, r], placement));
    } else if (n !== null) {
      this.pairEmbedding = new Parameter(randn([checkInteger(op, "n", n, 1), n, dimK, dimU], placement));
    } else {
      throw new TypeError(`${op}: expected r, the side of a window, or n, the number of pixels`);
    }
    const projection = (channels: number): Conv2d => new Conv2d(inChannels, channels, 1, { bias: false, ...placement });
    this.toQ = projection(dimK * numHeads);
    this.toK = projection(dimK * dimU);
    this.toV = projection(this.dimV * dimU);
    this.normQ = new BatchNorm2d(dimK * numHeads, placement);
    this.normV = new BatchNorm2d(this.dimV * dimU, placement);
  }

  forward(input: Tensor): Tensor {
    const { dimK, dimU, dimV, numHeads, pairEmbedding } = this;
    const [batch, , height, width] = checkRank("LambdaLayer", "the input", input, 4).shape;
    const pixels = height * width;
    if (pairEmbedding && pairEmbedding.shape[0] !== pixels) {
      throw new RangeError(`LambdaLayer: expected n = ${pairEmbedding.shape[0]} pixels, got ${height}×${width}`);
    }
    const queries = this.normQ.forward(this.toQ.forward(input)).reshape([batch, numHeads, dimK, pixels]);
    const keys = this.toK.forward(input).reshape([batch, dimK, dimU, pixels]).softmax(3);
    const values = this.normV.forward(this.toV.forward(input)).reshape([batch, dimV, dimU, pixels]);
    const byContent = einsum("bkuj,bvuj->bvk", keys, values).unsqueeze(3);
    const lambdas = this.#byPosition(values, height, width).add(byContent);
    return einsum("bhki,bvki->bhvi", queries, lambdas).reshape([batch, numHeads * dimV, height, width]);
  }

  /** Σ_{u,j} E[i,j,k,u] V[v,u,j], as [batch, v, k, i]. */
  #byPosition(values: Tensor, height: number, width: number): Tensor {
    if (this.pairEmbedding) return einsum("ijku,bvuj->bvki", this.pairEmbedding, values);
    const [batch, dimV, dimU, pixels] = values.shape;
    const filters = (this.windowEmbedding as Parameter).squeeze(2);
    const reach = (filters.shape[2] - 1) / 2;
    const geometry = { stride: [1, 1], padding: [reach, reach], dilation: [1, 1], groups: 1 };
    const planes = values.reshape([batch * dimV, dimU, height, width]);
    return convolution("LambdaLayer", planes, filters, null, geometry).reshape([batch, dimV, this.dimK, pixels]);
  }

  protected override printedOptions(): Record<string, unknown> {
    const { dimK, numHeads, dimU, pairEmbedding, windowEmbedding } = this;
    return { dimK, n: pairEmbedding?.shape[0], r: windowEmbedding?.shape[3], numHeads, dimU };
  }
}
