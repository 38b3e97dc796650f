import type { Tensor } from "@x/core";
import { checkFloating, defineSignature, readOptions } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import {
  BAG_DEFAULTS,
  type BagContents,
  type BagOptions,
  CONTENTS_DEFAULTS,
  checkBagMode,
  embeddingBag,
} from "../../functional/indexing/embedding-bag.js";
import { normal_ } from "../../module/init.js";
import { Module } from "../../module/module.js";
import { PARAMETER_DEFAULTS, Parameter, type ParameterOptions } from "../../module/parameter.js";
import { Embedding } from "./embedding.js";

/** The options of `EmbeddingBag`. */
export interface EmbeddingBagOptions extends BagOptions, ParameterOptions {}

/** A table of learned vectors, which gives the sum, mean or maximum of each bag of its rows. */
export class EmbeddingBag extends Module {
  /** @internal */
  static readonly signature = defineSignature<EmbeddingBag>({
    positional: ["numEmbeddings", "embeddingDim"],
    derived: (layer) => layer.#options,
  });

  readonly numEmbeddings: number;
  readonly embeddingDim: number;
  /** [numEmbeddings, embeddingDim] */
  weight: Parameter;
  readonly #options: BagOptions;

  constructor(numEmbeddings: number, embeddingDim: number, options?: EmbeddingBagOptions) {
    super();
    const op = new.target.name;
    const settings = readOptions(op, options, { ...BAG_DEFAULTS, ...PARAMETER_DEFAULTS });
    const { mode, includeLastOffset, dtype, device, ...lookup } = settings;
    this.#options = { ...lookup, mode: checkBagMode(op, mode), includeLastOffset };
    this.weight = new Embedding(numEmbeddings, embeddingDim, { ...lookup, dtype, device }).weight;
    this.numEmbeddings = numEmbeddings;
    this.embeddingDim = embeddingDim;
  }

  /** A table over the memory of `embeddings`, which is not trained unless `freeze` is false. */
  static fromPretrained(embeddings: Tensor, options?: BagOptions & { freeze?: boolean }): EmbeddingBag {
    const op = "EmbeddingBag.fromPretrained";
    const { freeze, ...settings } = readOptions(op, options, { freeze: true, ...BAG_DEFAULTS });
    const [count, width] = checkRank(op, "the table", checkFloating(op, embeddings, "the table"), 2).shape;
    const layer = new EmbeddingBag(count, width, settings);
    layer.weight = new Parameter(embeddings, { requiresGrad: !freeze });
    return layer;
  }

  /** Draws the table again from N(0, 1), with zeros in the padding row. */
  resetParameters(): void {
    normal_(this.weight);
    if (this.#options.paddingIdx !== undefined) this.weight.detach().select(0, this.#options.paddingIdx).zero_();
  }

  /** Each row of a matrix is a bag. A vector is cut into bags at `offsets`. */
  forward(input: Tensor, contents?: BagContents): Tensor {
    const given = readOptions(this.constructor.name, contents, CONTENTS_DEFAULTS);
    return embeddingBag(input, this.weight, { ...this.#options, ...given });
  }

  protected override printedOptions(): Record<string, unknown> {
    const { mode, paddingIdx, maxNorm } = this.#options;
    return { numEmbeddings: this.numEmbeddings, embeddingDim: this.embeddingDim, mode, paddingIdx, maxNorm };
  }
}
