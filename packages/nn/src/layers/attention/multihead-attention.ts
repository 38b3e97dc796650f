import { cat, ones, type Shape, type Tensor, zeros, zerosLike } from "@x/core";
import {
  attend,
  attentionWeights,
  checkFloating,
  checkInteger,
  checkRange,
  checkTensor,
  defineSignature,
  drawDropout,
  linear,
  readOptions,
} from "@x/core/internal";
import { checkRank, checkShapeIs } from "../../checks.js";
import { pad } from "../../functional/indexing/padding.js";
import { xavierNormal_, xavierUniform_, zeros_ } from "../../module/init.js";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, type Parameter, type ParameterOptions, zeroParameter } from "../../module/parameter.js";
import { Linear } from "../product/linear.js";

/** The options of `MultiheadAttention`. */
export interface MultiheadAttentionOptions extends ParameterOptions {
  /** The probability of dropping an attention weight in training. Default 0. */
  dropout?: number;
  /** Whether the projections have biases. Default true. */
  bias?: boolean;
  /** Appends one learned key and value. Default false. */
  addBiasKv?: boolean;
  /** Appends one key and value of zeros. Default false. */
  addZeroAttn?: boolean;
  /** The features of a key. Default `embedDim`. */
  kdim?: number;
  /** The features of a value. Default `embedDim`. */
  vdim?: number;
  /** Takes and gives [N, L, E] rather than [L, N, E]. Default false. */
  batchFirst?: boolean;
}

/** The options of its `forward`. A bool mask is true where attention is **not** allowed; a float one is added. */
export interface MultiheadAttentionCallOptions {
  /** [N, S]: keys to leave out. */
  keyPaddingMask?: Tensor | null;
  /** [L, S] or [N · numHeads, L, S]. */
  attnMask?: Tensor | null;
  /** Lets query i attend only to the keys up to i, if no `attnMask` is given. Default false. */
  isCausal?: boolean;
  /** Whether to return the attention weights rather than null. They take memory for L · S scores. Default true. */
  needWeights?: boolean;
  /** Averages those over the heads. Default true. */
  averageAttnWeights?: boolean;
}

const OP = "MultiheadAttention";
const DEFAULTS = {
  dropout: 0,
  bias: true,
  addBiasKv: false,
  addZeroAttn: false,
  kdim: undefined,
  vdim: undefined,
  batchFirst: false,
  ...PARAMETER_DEFAULTS,
} as const;
const CALL_DEFAULTS = {
  keyPaddingMask: null,
  attnMask: null,
  isCausal: false,
  needWeights: true,
  averageAttnWeights: true,
} as const;

function additive(name: string, mask: Tensor, shape: Shape, like: Tensor): Tensor {
  if (checkShapeIs(OP, name, mask, shape).dtype !== "bool")
    return checkFloating(OP, mask, `${name}, unless it is bool,`);
  return zerosLike(mask, { dtype: like.dtype }).maskedFill_(mask, -Infinity);
}

/** All masks as one to add to the scores of `queries`, which are [N, heads, L, features], and `sources` keys. */
function mergeMasks(
  queries: Tensor,
  sources: number,
  batched: boolean,
  options: MultiheadAttentionCallOptions,
): Tensor | null {
  const [batch, heads, targets] = queries.shape;
  const { attnMask, keyPaddingMask, isCausal } = options;
  const grid = [targets, sources];
  const given =
    attnMask ?? (isCausal ? ones(grid, { dtype: "bool", device: queries.device }).triu({ diagonal: 1 }) : null);
  let mask: Tensor | null = null;
  if (given && checkTensor(OP, given, "attnMask").ndim === 3) {
    mask = additive("attnMask", given, [batch * heads, ...grid], queries).unflatten(0, [batch, heads]);
  } else if (given) {
    mask = additive("attnMask", given, grid, queries);
  }
  if (!keyPaddingMask) return mask;
  const padding = additive("keyPaddingMask", keyPaddingMask, batched ? [batch, sources] : [sources], queries).reshape([
    batch,
    1,
    1,
    sources,
  ]);
  return mask?.add(padding) ?? padding;
}

/** Attention in several subspaces at once (Vaswani et al., 2017). */
export class MultiheadAttention extends Module {
  /** @internal */
  static readonly signature = defineSignature<MultiheadAttention>({
    positional: ["embedDim", "numHeads"],
    options: ["dropout", "addZeroAttn", "kdim", "vdim", "batchFirst"],
    derived: ({ inProjBias, biasK }) => ({ bias: inProjBias !== null, addBiasKv: biasK !== null }),
  });

  readonly embedDim: number;
  readonly numHeads: number;
  readonly kdim: number;
  readonly vdim: number;
  readonly addZeroAttn: boolean;
  readonly batchFirst: boolean;
  dropout: number;
  /** The three projections stacked, if keys and values have `embedDim` features. Otherwise the next three are set. */
  inProjWeight: Parameter | null;
  qProjWeight: Parameter | null;
  kProjWeight: Parameter | null;
  vProjWeight: Parameter | null;
  inProjBias: Parameter | null;
  biasK: Parameter | null;
  biasV: Parameter | null;
  outProj: Linear;

  constructor(embedDim: number, numHeads: number, options?: MultiheadAttentionOptions) {
    super();
    const settings = readOptions(OP, options, DEFAULTS);
    const { bias, addBiasKv, dtype, device } = settings;
    this.embedDim = checkInteger(OP, "embedDim", embedDim, 1);
    this.numHeads = checkInteger(OP, "numHeads", numHeads, 1);
    if (embedDim % numHeads !== 0)
      throw new RangeError(`${OP}: ${numHeads} heads do not divide an embedDim of ${embedDim}`);
    this.kdim = checkInteger(OP, "kdim", settings.kdim ?? embedDim, 1);
    this.vdim = checkInteger(OP, "vdim", settings.vdim ?? embedDim, 1);
    this.dropout = checkRange(OP, "dropout", settings.dropout, 0, 1);
    this.addZeroAttn = settings.addZeroAttn;
    this.batchFirst = settings.batchFirst;

    const stacked = this.kdim === embedDim && this.vdim === embedDim;
    const parameterIf = (present: boolean, shape: Shape) => (present ? zeroParameter(shape, settings) : null);
    this.inProjWeight = parameterIf(stacked, [3 * embedDim, embedDim]);
    this.qProjWeight = parameterIf(!stacked, [embedDim, embedDim]);
    this.kProjWeight = parameterIf(!stacked, [embedDim, this.kdim]);
    this.vProjWeight = parameterIf(!stacked, [embedDim, this.vdim]);
    this.inProjBias = parameterIf(bias, [3 * embedDim]);
    this.biasK = parameterIf(addBiasKv, [1, 1, embedDim]);
    this.biasV = parameterIf(addBiasKv, [1, 1, embedDim]);
    this.outProj = new Linear(embedDim, embedDim, { bias, dtype, device });
    this.#draw();
  }

  #draw(): void {
    for (const weight of [this.inProjWeight, this.qProjWeight, this.kProjWeight, this.vProjWeight])
      if (weight) xavierUniform_(weight);
    for (const bias of [this.inProjBias, this.outProj.bias]) if (bias) zeros_(bias);
    for (const appended of [this.biasK, this.biasV]) if (appended) xavierNormal_(appended);
  }

  /** Draws every parameter again. */
  resetParameters(): void {
    this.outProj.resetParameters();
    this.#draw();
  }

  /** Projects the query, key and value, each [N, length, features], to [N, heads, length, features of a head]. */
  #project(inputs: readonly Tensor[]): Tensor[] {
    const { embedDim, numHeads } = this;
    const weights = this.inProjWeight?.chunk(3) ?? [this.qProjWeight, this.kProjWeight, this.vProjWeight];
    const [biases, appended] = [this.inProjBias?.chunk(3), [null, this.biasK, this.biasV]];
    return inputs.map((input, role) => {
      const parts = [linear(input, weights[role] as Tensor, biases?.[role])];
      const oneStep = [input.shape[0], 1, embedDim];
      if (appended[role]) parts.push(appended[role].expand(oneStep));
      if (role > 0 && this.addZeroAttn) parts.push(zeros(oneStep, { dtype: input.dtype, device: input.device }));
      return (parts.length > 1 ? cat(parts, 1) : parts[0])
        .unflatten(2, [numHeads, embedDim / numHeads])
        .transpose(1, 2);
    });
  }

  /** Attends from a query [L, N, E] to a key [S, N, kdim] and a value [S, N, vdim]. N may be left out of all. */
  forward(
    query: Tensor,
    key: Tensor,
    value: Tensor,
    options?: MultiheadAttentionCallOptions,
  ): [output: Tensor, weights: Tensor | null] {
    const settings = readOptions(OP, options, CALL_DEFAULTS);
    const batched = checkRank(OP, "the query", query, 2, 3).ndim === 3;
    checkShapeIs(OP, "the query", query, query.shape.with(-1, this.embedDim));
    const lengthDim = batched && this.batchFirst ? 1 : 0;
    const sources = checkRank(OP, "the key", key, query.ndim).shape[lengthDim];
    checkShapeIs(OP, "the key", key, query.shape.with(lengthDim, sources).with(-1, this.kdim));
    checkShapeIs(OP, "the value", value, key.shape.with(-1, this.vdim));

    const swap = (x: Tensor): Tensor => (this.batchFirst ? x : x.transpose(0, 1));
    const [queries, keys, values] = this.#project([query, key, value].map((x) => (batched ? swap(x) : x.unsqueeze(0))));
    const appended = keys.shape[2] - sources;
    // Every query sees the appended keys, so with those a causal mask must be written out.
    const isCausal = settings.isCausal && !settings.attnMask && appended === 0;
    const merged = mergeMasks(queries, sources, batched, { ...settings, isCausal: settings.isCausal && !isCausal });
    const mask = merged && (appended > 0 ? pad(merged, [0, appended]) : merged).to(queries.dtype);
    const weighting = {
      scale: queries.shape[3] ** -0.5,
      isCausal,
      dropout: drawDropout(this.training ? checkRange(OP, "dropout", this.dropout, 0, 1) : 0),
    };
    const weights = settings.needWeights ? attentionWeights(queries, keys, mask, weighting) : null;
    const attended = weights ? weights.matmul(values) : attend(queries, keys, values, mask, weighting);
    const joined = attended.transpose(1, 2);
    const output = this.outProj.forward((batched ? swap(joined) : joined.squeeze(0)).flatten(-2));
    if (!weights) return [output, null];
    const reported = settings.averageAttnWeights ? weights.mean(1) : weights;
    return [output, batched ? reported : reported.squeeze(0)];
  }

  protected override printedOptions(): Record<string, unknown> {
    const { embedDim, numHeads, dropout, batchFirst } = this;
    return { embedDim, numHeads, dropout, batchFirst };
  }
}
