import { cat, full, noGrad, ones, type Tensor, tensor, zeros } from "@x/core";
import type { DataSplit } from "@x/core/data";
import { Module, NLinear } from "@x/nn";
import { crossEntropy, silu } from "@x/nn/functional";
import type { BinnedFeatures } from "./features.js";

/** How hard each member is penalised. Clean tables suit the first ones, and noisy tables the last ones. */
const STRENGTHS = [0.02, 0.1, 0.33, 1, 2];
const MEMBERS = STRENGTHS.length;
const UNITS = 64;
/** The penalties of a member of strength 1, against the sum of its losses over the training rows. */
const [COLUMN_PENALTY, WEIGHT_PENALTY] = [40, 6];
/** Makes the squared error of standardised values weigh about as much as a cross entropy. */
const ERROR_WEIGHT = 1.5;
/** A member's share falls by the factor e when its validation losses add up to this much more than another's. */
const SHARE_TEMPERATURE = 4;

/**
 * Small perceptrons that are trained side by side. Each pays for the length of every column's weights, which switches
 * off the columns that only add noise. How much to pay depends on the table, so each member pays another price, and the
 * validation rows decide how much each one counts.
 */
export class Ensemble extends Module {
  readonly first: NLinear;
  readonly second: NLinear;
  readonly heads: NLinear;
  /** How much each member counts. */
  declare shares: Tensor;
  /** The mean and the deviation of the values to predict. */
  declare center: Tensor;
  declare spread: Tensor;
  readonly #prices: Tensor;

  constructor(
    readonly features: BinnedFeatures,
    readonly classCount: number,
    targets: Tensor,
  ) {
    super();
    this.first = new NLinear(MEMBERS, features.width, UNITS);
    this.second = new NLinear(MEMBERS, UNITS, UNITS);
    this.heads = new NLinear(MEMBERS, UNITS, Math.max(classCount, 1));
    this.#prices = tensor(STRENGTHS).div(targets.numel());
    this.registerBuffer("shares", full([MEMBERS, 1], 1 / MEMBERS));
    this.registerBuffer("center", classCount > 0 ? zeros([]) : targets.mean());
    this.registerBuffer("spread", classCount > 0 ? ones([]) : targets.std().clamp({ min: 1e-30 }));
  }

  /** Each member's outputs: [N, members, outputs]. */
  #members(rows: Tensor): Tensor {
    const seen = this.features.forward(rows).unsqueeze(1).expand([-1, MEMBERS, -1]);
    const outputs = this.heads.forward(silu(this.second.forward(silu(this.first.forward(seen)))));
    return this.classCount > 0 ? outputs : outputs.mul(this.spread).add(this.center);
  }

  /** In training, each member's outputs. Otherwise their weighted mean: [N, outputs]. */
  forward(rows: Tensor): Tensor {
    const outputs = this.#members(rows);
    return this.training ? outputs : outputs.mul(this.shares).sum(1);
  }

  /** The mean loss of each member in `outputs`. */
  #losses(outputs: Tensor, targets: Tensor, weight: Tensor | null): Tensor {
    const expected = targets.unsqueeze(1).expand([-1, outputs.shape[1]]);
    if (this.classCount > 0)
      return crossEntropy(outputs.transpose(1, 2), expected, { weight, reduction: "none" }).mean(0);
    return outputs.squeeze(2).sub(expected).div(this.spread).square().mean(0).mul(ERROR_WEIGHT);
  }

  #penalties(): Tensor {
    const { columnOf } = this.features;
    const squares = this.first.weight.square().sum(2);
    const byColumn = zeros([MEMBERS, columnOf.amax().item() + 1]).indexAdd(1, columnOf, squares);
    const later = this.second.weight
      .square()
      .sum([1, 2])
      .add(this.heads.weight.square().sum([1, 2]));
    // The root has no gradient at 0.
    const lengths = byColumn.add(1e-8).sqrt().sum(1);
    return lengths.mul(COLUMN_PENALTY).add(squares.sum(1).add(later).mul(WEIGHT_PENALTY)).mul(this.#prices);
  }

  /** The loss of what `forward` gives. In training each member is scored alone, with its penalties. */
  loss(outputs: Tensor, targets: Tensor, weight: Tensor | null): Tensor {
    if (outputs.ndim === 2) return this.#losses(outputs.unsqueeze(1), targets, weight).mean();
    return this.#losses(outputs, targets, weight).add(this.#penalties()).mean();
  }

  /** Sets the members' shares by how likely each finds the validation rows. */
  weighMembers({ inputs, targets }: DataSplit, weight: Tensor | null): void {
    noGrad(() => {
      const losses = this.#losses(cat(inputs.split(1024).map((rows) => this.#members(rows))), targets, weight);
      const surprise = this.classCount > 0 ? losses : losses.add(1e-12).log().div(2);
      this.shares.copy_(
        surprise
          .mul(-targets.numel() / SHARE_TEMPERATURE)
          .softmax(0)
          .unsqueeze(1),
      );
    });
  }
}
