#include "cpu/elementwise/element_loop.h"

#include "cpu/elementwise/convert.h"
#include "cpu/elementwise/tiling.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

constexpr int maxOperands = Tiling::maxArrays - 1;

struct alignas(64) Buffer {
  char bytes[Tiling::tileSize * 8];
};

/// One array's share of a tile. A `Grid` serves for reading too, so only the piece of an `Output` may be written.
class Piece {
public:
  Piece(const View& view, const Tiling& tiling, const Tiling::Tile& tile, int array)
      : grid{static_cast<char*>(const_cast<void*>(view.data)) + tile.offsets[array] * sizeOf(view.dtype),
             tiling.rowStride(array), tiling.columnStride(array)},
        dtype(view.dtype),
        rows(tile.rows),
        columns(tile.columns),
        isAdjacent(grid.columnStride == 1 && (rows == 1 || grid.rowStride == columns)) {}

  /// Whether a loop over `wanted` elements can use it where it lies.
  bool isDirect(DType wanted) const { return isAdjacent && dtype == wanted; }

  /// The elements side by side as `wanted`: in place if they are so already, and otherwise in `buffer`.
  const void* read(DType wanted, Buffer& buffer, Buffer& spare) const {
    void* elements = isAdjacent ? grid.data : dtype == wanted ? &buffer : &spare;
    if (!isAdjacent) moveGrid({elements, columns, 1}, grid, dtype, rows, columns);
    if (dtype == wanted) return elements;
    convertRun(&buffer, wanted, elements, dtype, rows * columns);
    return &buffer;
  }

  void write(const void* elements, DType given, Buffer& spare) const {
    if (isAdjacent) return convertRun(grid.data, dtype, elements, given, rows * columns);
    if (dtype != given) convertRun(&spare, dtype, elements, given, rows * columns);
    moveGrid(grid, {dtype == given ? const_cast<void*>(elements) : &spare, columns, 1}, dtype, rows, columns);
  }

  const Grid grid;

private:
  const DType dtype;
  const int64_t rows, columns;
  const bool isAdjacent;
};

void fillWithNumber(Grid target, DType dtype, double number, int64_t rows, int64_t columns) {
  double element;
  convertRun(&element, dtype, &number, DType::Float64, 1);
  moveGrid(target, {&element, 0, 0}, dtype, rows, columns);
}

/// The common case, in which no tile needs a buffer. `inputs` already holds the constants.
void runInPlace(ElementLoop loop, const Output& out, const Tiling& tiling, const View* const* arrays, int arity,
                const void** inputs, int64_t begin, int64_t end) {
  const int64_t resultBytes = sizeOf(out.dtype);
  int64_t inputBytes = 0;
  for (int array = 1; array <= arity; ++array) inputBytes = arrays[array] ? sizeOf(arrays[array]->dtype) : inputBytes;
  for (Tiling::Tile tile = tiling.tile(begin); tile.index < end; tiling.advance(tile)) {
    for (int array = 1; array <= arity; ++array)
      if (arrays[array])
        inputs[array - 1] = static_cast<const char*>(arrays[array]->data) + tile.offsets[array] * inputBytes;
    loop(static_cast<char*>(out.target()) + tile.offsets[0] * resultBytes, inputs, tile.rows * tile.columns);
  }
}

void copy(const Output& out, const Operand& source) {
  if (out.numel() == 0) return;
  const View* arrays[] = {&out, source.isNumber ? nullptr : &source.view};
  const Tiling tiling(arrays, 2);
  parallelFor(tiling.tileCount(), tiling.elementsPerTile(), [&](int64_t begin, int64_t end) {
    Buffer buffer, spare;
    for (Tiling::Tile tile = tiling.tile(begin); tile.index < end; tiling.advance(tile)) {
      const Piece target(out, tiling, tile, 0);
      if (source.isNumber) {
        fillWithNumber(target.grid, out.dtype, source.number, tile.rows, tile.columns);
        continue;
      }
      const DType dtype = source.view.dtype;
      const Piece piece(source.view, tiling, tile, 1);
      if (dtype == out.dtype) moveGrid(target.grid, piece.grid, dtype, tile.rows, tile.columns);
      else target.write(piece.read(dtype, buffer, spare), dtype, spare);
    }
  });
}

void flip(const Output& out, const View& source, const Ints& dims) {
  require(out.hasShapeOf(source), "the shapes differ");
  if (out.numel() > 0) copy(out, {false, 0, source.flipped(dims)});
}

} // namespace

double runElementKernel(const ElementKernel& kernel, Arguments& arguments) {
  Output out;
  Operand operands[maxOperands];
  require(kernel.arity <= maxOperands, "too many operands");
  const int code = readElementCall(arguments, out, operands, kernel.arity);
  const View* arrays[Tiling::maxArrays] = {&out};
  for (int index = 0; index < kernel.arity; ++index)
    arrays[index + 1] = operands[index].isNumber ? nullptr : &operands[index].view;
  const DType compute = computeTypes[code], result = kernel.isPredicate ? DType::Bool : compute;
  const ElementLoop loop = kernel.loops[code];
  require(loop != nullptr, compute, " is not supported");
  if (out.numel() == 0) return 0;

  const Tiling tiling(arrays, kernel.arity + 1);
  bool isInPlace = out.dtype == result;
  for (int array = 0; array <= kernel.arity; ++array)
    isInPlace &= !arrays[array] || (tiling.isAdjacent(array) && (array == 0 || arrays[array]->dtype == compute));
  parallelFor(tiling.tileCount(), tiling.elementsPerTile() * kernel.work, [&](int64_t begin, int64_t end) {
    Buffer buffers[maxOperands], results, spare;
    const void* inputs[maxOperands];
    for (int operand = 0; operand < kernel.arity; ++operand) {
      inputs[operand] = &buffers[operand];
      if (operands[operand].isNumber)
        fillWithNumber({&buffers[operand], 0, 1}, compute, operands[operand].number, 1, tiling.elementsPerTile());
    }
    if (isInPlace) return runInPlace(loop, out, tiling, arrays, kernel.arity, inputs, begin, end);
    // A broadcast operand often gives the next tile the same elements. A copy of the whole last tile would be
    // simpler, but its wide load must wait until the results before it have reached the cache.
    int64_t lastRows = 0, lastColumns = 0, lastOffsets[Tiling::maxArrays] = {};
    for (Tiling::Tile tile = tiling.tile(begin); tile.index < end; tiling.advance(tile)) {
      const bool isAlike = tile.rows == lastRows && tile.columns == lastColumns;
      lastRows = tile.rows, lastColumns = tile.columns;
      for (int array = 1; array <= kernel.arity; ++array) {
        if (!arrays[array] || (isAlike && tile.offsets[array] == lastOffsets[array])) continue;
        lastOffsets[array] = tile.offsets[array];
        inputs[array - 1] = Piece(*arrays[array], tiling, tile, array).read(compute, buffers[array - 1], spare);
      }
      const Piece target(out, tiling, tile, 0);
      loop(target.isDirect(result) ? target.grid.data : &results, inputs, tile.rows * tile.columns);
      if (!target.isDirect(result)) target.write(&results, result, spare);
    }
  });
  return 0;
}

X_KERNELS(copy) {
  kernels.add<copy>("copy");
  kernels.add<flip>("flip");
}

} // namespace x::X_ISA
