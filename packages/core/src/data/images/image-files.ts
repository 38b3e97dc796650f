import { tensor } from "../../ops/creation/from-data.js";
import type { Shape } from "../../tensor/shape.js";
import type { Tensor } from "../../tensor/tensor.js";
import type { AsyncDataset } from "../dataset.js";
import { samplePosition } from "../dataset.js";
import { checkFraction, chooseHeldOut } from "../splits.js";
import type { LabelledFile } from "./listing.js";

/** A dataset of image files, each read when it is asked for. `openImageFolder` makes one. */
export class ImageFiles implements AsyncDataset {
  /** The number of files. */
  readonly length: number;
  /** The path of each file. */
  readonly paths: readonly string[];
  /** The class of each file, as int64. */
  readonly targets: Tensor;
  /** The channels, height and width of every image. */
  readonly shape: Shape;
  readonly #files: readonly LabelledFile[];
  readonly #read: (path: string) => Promise<Tensor | null>;

  /** @internal */
  constructor(files: readonly LabelledFile[], shape: Shape, read: (path: string) => Promise<Tensor | null>) {
    if (!Array.isArray(files) || typeof read !== "function") throw new TypeError("ImageFiles: use openImageFolder");
    this.length = files.length;
    this.paths = files.map(({ path }) => path);
    this.targets = tensor(
      files.map(({ label }) => label),
      { dtype: "int64" },
    );
    this.shape = shape;
    this.#files = files;
    this.#read = read;
  }

  /** An image and its class, or null for a damaged file that is skipped. */
  async get(index: number): Promise<Tensor[] | null> {
    const position = samplePosition("ImageFiles", index, this.length);
    const image = await this.#read(this.paths[position]);
    return image && [image, this.targets.select(0, position)];
  }

  /** The other files, and `fraction` of each class. The choice is the same on every run. */
  holdOut(fraction: number): [kept: ImageFiles, held: ImageFiles] {
    const labels = this.#files.map(({ label }) => label);
    const [kept, held] = chooseHeldOut(labels, checkFraction("holdOut", "fraction", fraction)).map(
      (positions) =>
        new ImageFiles(
          positions.map((position) => this.#files[position]),
          this.shape,
          this.#read,
        ),
    );
    return [kept, held];
  }
}
