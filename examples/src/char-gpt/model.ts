import { arange, type Tensor, zeros } from "@x/core";
import { Embedding, GELU, LayerNorm, Linear, Module, ModuleList, Sequential } from "@x/nn";
import { scaledDotProductAttention } from "@x/nn/functional";

const HEADS = 4;

/** The keys and values of the characters so far, [layers, 2, batch, heads, context, features], and their number. */
export interface Cache {
  readonly memory: Tensor;
  length: number;
}

class Block extends Module {
  project: Sequential;
  merge: Linear;
  feedForward: Sequential;

  constructor(width: number) {
    super();
    this.project = new Sequential(new LayerNorm(width), new Linear(width, 3 * width));
    this.merge = new Linear(width, width);
    this.feedForward = new Sequential(
      new LayerNorm(width),
      new Linear(width, 4 * width),
      new GELU(),
      new Linear(4 * width, width),
    );
  }

  /** `remembered` holds the keys and values of earlier positions, and has room at its end for those of `x`. */
  forward(x: Tensor, remembered?: Tensor): Tensor {
    const length = x.shape[1];
    const projected = this.project.forward(x).unflatten(2, [3, HEADS, -1]).permute([2, 0, 3, 1, 4]);
    const [query, ...own] = projected.unbind();
    remembered?.narrow(3, -length, length).copy_(projected.narrow(0, 1, 2));
    const [key, value] = remembered?.unbind() ?? own;
    // One new character may see all that came before it.
    const attended = scaledDotProductAttention(query, key, value, { isCausal: length > 1 });
    const mixed = x.add(this.merge.forward(attended.transpose(1, 2).flatten(2)));
    return mixed.add(this.feedForward.forward(mixed));
  }
}

/** A decoder-only Transformer that scores the next character at each position. */
export class Gpt extends Module {
  characters: Embedding;
  positions: Embedding;
  blocks: ModuleList<Block>;
  head: Sequential;

  constructor(alphabet: number, context: number, width: number, layers: number) {
    super();
    this.characters = new Embedding(alphabet, width);
    this.positions = new Embedding(context, width);
    this.blocks = new ModuleList(...Array.from({ length: layers }, () => new Block(width)));
    this.head = new Sequential(new LayerNorm(width), new Linear(width, alphabet));
  }

  /** An empty cache for one text. It takes any number of characters at first, and then one at a time. */
  newCache(): Cache {
    const [context, width] = this.positions.weight.shape;
    return { memory: zeros([this.blocks.length, 2, 1, HEADS, context, width / HEADS]), length: 0 };
  }

  forward(ids: Tensor, cache?: Cache): Tensor {
    const length = ids.shape[1];
    const start = cache?.length ?? 0;
    let x = this.characters.forward(ids).add(this.positions.forward(arange(length).add(start)));
    for (const [layer, block] of [...this.blocks].entries()) {
      x = block.forward(x, cache?.memory.select(0, layer).narrow(3, 0, start + length));
    }
    if (cache) cache.length += length;
    return this.head.forward(x);
  }
}
