import type { Tensor } from "@x/core";
import { checkNumber, defineSignature, expandSizes } from "@x/core/internal";
import { checkRank } from "../../checks.js";
import { type PadMode, pad } from "../../functional/indexing/padding.js";
import type { Sizes } from "../../functional/spatial.js";
import { DescribedModule } from "../../module/described.js";

abstract class Pad extends DescribedModule {
  /** @internal */
  static readonly signature = defineSignature<Pad>({ positional: ["padding"] });

  /** The widths before and after each dimension, from the last. A negative one crops. */
  readonly padding: readonly number[];
  readonly #mode: PadMode;

  constructor(mode: PadMode, rank: number, padding: Sizes) {
    super();
    this.#mode = mode;
    this.padding = expandSizes(new.target.name, "padding", padding, 2 * rank, -Infinity);
  }

  forward(input: Tensor): Tensor {
    const rank = this.padding.length / 2;
    const [least, most] = this.#mode === "constant" ? [rank, Infinity] : [rank + 1, rank + 2];
    checkRank(this.constructor.name, "the input", input, least, most);
    return pad(input, this.padding, { mode: this.#mode, value: this.filler() });
  }

  protected filler(): number {
    return 0;
  }
}

abstract class ConstantPad extends Pad {
  /** @internal */
  static override readonly signature = defineSignature<ConstantPad>({ positional: ["padding", "value"] });

  readonly value: number;

  constructor(rank: number, padding: Sizes, value: number) {
    super("constant", rank, padding);
    this.value = checkNumber(new.target.name, "value", value);
  }

  protected override filler(): number {
    return this.value;
  }
}

/** Zeros around the last dimension, by one width or [left, right]. */
export class ZeroPad1d extends Pad {
  constructor(padding: Sizes) {
    super("constant", 1, padding);
  }
}

/** Zeros around the last two dimensions, by one width or [left, right, top, bottom]. */
export class ZeroPad2d extends Pad {
  constructor(padding: Sizes) {
    super("constant", 2, padding);
  }
}

/** Zeros around the last three dimensions, by one width or [left, right, top, bottom, front, back]. */
export class ZeroPad3d extends Pad {
  constructor(padding: Sizes) {
    super("constant", 3, padding);
  }
}

/** A value around the last dimension, by one width or [left, right]. */
export class ConstantPad1d extends ConstantPad {
  constructor(padding: Sizes, value: number) {
    super(1, padding, value);
  }
}

/** A value around the last two dimensions, by one width or [left, right, top, bottom]. */
export class ConstantPad2d extends ConstantPad {
  constructor(padding: Sizes, value: number) {
    super(2, padding, value);
  }
}

/** A value around the last three dimensions, by one width or [left, right, top, bottom, front, back]. */
export class ConstantPad3d extends ConstantPad {
  constructor(padding: Sizes, value: number) {
    super(3, padding, value);
  }
}

/** The mirror image around the last dimension, by one width or [left, right]. */
export class ReflectionPad1d extends Pad {
  constructor(padding: Sizes) {
    super("reflect", 1, padding);
  }
}

/** The mirror image around the last two dimensions, by one width or [left, right, top, bottom]. */
export class ReflectionPad2d extends Pad {
  constructor(padding: Sizes) {
    super("reflect", 2, padding);
  }
}

/** The mirror image around the last three dimensions, by one width or [left, right, top, bottom, front, back]. */
export class ReflectionPad3d extends Pad {
  constructor(padding: Sizes) {
    super("reflect", 3, padding);
  }
}

/** Copies of the edge around the last dimension, by one width or [left, right]. */
export class ReplicationPad1d extends Pad {
  constructor(padding: Sizes) {
    super("replicate", 1, padding);
  }
}

/** Copies of the edge around the last two dimensions, by one width or [left, right, top, bottom]. */
export class ReplicationPad2d extends Pad {
  constructor(padding: Sizes) {
    super("replicate", 2, padding);
  }
}

/** Copies of the edge around the last three dimensions, by one width or [left, right, top, bottom, front, back]. */
export class ReplicationPad3d extends Pad {
  constructor(padding: Sizes) {
    super("replicate", 3, padding);
  }
}

/** The opposite side around the last dimension, by one width or [left, right]. */
export class CircularPad1d extends Pad {
  constructor(padding: Sizes) {
    super("circular", 1, padding);
  }
}

/** The opposite side around the last two dimensions, by one width or [left, right, top, bottom]. */
export class CircularPad2d extends Pad {
  constructor(padding: Sizes) {
    super("circular", 2, padding);
  }
}

/** The opposite side around the last three dimensions, by one width or [left, right, top, bottom, front, back]. */
export class CircularPad3d extends Pad {
  constructor(padding: Sizes) {
    super("circular", 3, padding);
  }
}
