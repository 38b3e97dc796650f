import type { Tensor } from "@x/core";
import { checkFloating, checkInteger, checkPositive, defineSignature, readOptions } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import {
  type EmbeddingLookupOptions,
  embedding,
  LOOKUP_DEFAULTS,
  resolvePaddingIdx,
} from "../../functional/indexing/embedding.js";
import { normal_ } from "../../module/init.js";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, Parameter, type ParameterOptions, zeroParameter } from "../../module/parameter.js";

/** The options of `Embedding`. */
export interface EmbeddingOptions extends EmbeddingLookupOptions, ParameterOptions {}

/** A table of learned vectors, looked up by integers. */
export class Embedding extends Module {
  /** @internal */
  static readonly signature = defineSignature<Embedding>({
    positional: ["numEmbeddings", "embeddingDim"],
    options: ["paddingIdx", "maxNorm", "normType", "scaleGradByFreq", "sparse"],
  });

  readonly numEmbeddings: number;
  readonly embeddingDim: number;
  readonly paddingIdx: number | undefined;
  readonly maxNorm: number | undefined;
  readonly normType: number;
  readonly scaleGradByFreq: boolean;
  readonly sparse: boolean;
  /** [numEmbeddings, embeddingDim] */
  weight: Parameter;

  constructor(numEmbeddings: number, embeddingDim: number, options?: EmbeddingOptions) {
    super();
    const op = new.target.name;
    const settings = readOptions(op, options, { ...LOOKUP_DEFAULTS, ...PARAMETER_DEFAULTS });
    this.numEmbeddings = checkInteger(op, "numEmbeddings", numEmbeddings, 0);
    this.embeddingDim = checkInteger(op, "embeddingDim", embeddingDim, 0);
    this.paddingIdx = resolvePaddingIdx(op, settings.paddingIdx, numEmbeddings);
    this.maxNorm = settings.maxNorm === undefined ? undefined : checkPositive(op, "maxNorm", settings.maxNorm);
    this.normType = settings.normType;
    this.scaleGradByFreq = settings.scaleGradByFreq;
    this.sparse = settings.sparse;
    this.weight = zeroParameter([numEmbeddings, embeddingDim], settings);
    this.#draw();
  }

  /** A table over the memory of `embeddings`, which is not trained unless `freeze` is false. */
  static fromPretrained(embeddings: Tensor, options?: EmbeddingLookupOptions & { freeze?: boolean }): Embedding {
    const op = "Embedding.fromPretrained";
    const { freeze, ...lookup } = readOptions(op, options, { freeze: true, ...LOOKUP_DEFAULTS });
    const [count, width] = checkRank(op, "the table", checkFloating(op, embeddings, "the table"), 2).shape;
    const layer = new Embedding(count, width, lookup);
    layer.weight = new Parameter(embeddings, { requiresGrad: !freeze });
    return layer;
  }

  #draw(): void {
    normal_(this.weight);
    if (this.paddingIdx !== undefined) this.weight.detach().select(0, this.paddingIdx).zero_();
  }

  /** Draws the table again from N(0, 1), with zeros in the padding row. */
  resetParameters(): void {
    this.#draw();
  }

  forward(input: Tensor): Tensor {
    const { paddingIdx, maxNorm, normType, scaleGradByFreq, sparse } = this;
    return embedding(input, this.weight, { paddingIdx, maxNorm, normType, scaleGradByFreq, sparse });
  }

  protected override printedOptions(): Record<string, unknown> {
    const { numEmbeddings, embeddingDim, paddingIdx, maxNorm } = this;
    return { numEmbeddings, embeddingDim, paddingIdx, maxNorm };
  }
}
