import { formatShape } from "../../tensor/shape.js";
import { checkTensor, type Tensor } from "../../tensor/tensor.js";
import { CoordinateMap } from "../coordinates/coordinate-map.js";
import { buildLasting, checkBounds, MAX_INDEX } from "../indices.js";
import { Pattern } from "../matrix/pattern.js";
import { cellsOf } from "./clouds.js";

/** The int32 cell of each row of [batch index, …fractional position], or an error unless `coordinates` are such rows. */
export function readPointCells(op: string, coordinates: Tensor, dimension?: number): Tensor {
  const { shape } = checkTensor(op, coordinates, "the coordinates");
  if (shape.length !== 2 || shape[1] < 2 || (dimension !== undefined && shape[1] !== 1 + dimension)) {
    throw new RangeError(
      `${op}: expected coordinates of shape [points, 1 + ${dimension ?? "dimension"}], with the batch index first, got ${formatShape(shape)}`,
    );
  }
  const cells = cellsOf(op, coordinates).contiguous();
  const samples = cells.select(1, 0);
  if (coordinates.select(1, 0).ne(samples).any().item()) {
    throw new RangeError(`${op}: the first column holds batch indices, which must be whole numbers`);
  }
  checkBounds(op, "each batch index", samples, 0, MAX_INDEX - 1);
  return cells;
}

/** Fixed points and the voxels that hold them, which all fields at those points share. */
export class PointSet {
  /** [points, 1 + dimension] */
  readonly coordinates: Tensor;
  /** The voxel of each point, as int32 rows. */
  readonly cells: Tensor;
  /** The distinct voxels. */
  readonly voxels: CoordinateMap;
  #members?: Pattern;

  constructor(op: string, coordinates: Tensor, batchSize: number | undefined) {
    this.cells = readPointCells(op, coordinates);
    this.coordinates = coordinates.detach().clone();
    this.voxels = new CoordinateMap(this.cells, { batchSize });
  }

  /** A row for each voxel, whose columns are its points. */
  get members(): Pattern {
    this.#members ??= buildLasting(() => Pattern.ofGroups(this.voxels.table.find(this.cells), this.voxels.size));
    return this.#members;
  }
}
