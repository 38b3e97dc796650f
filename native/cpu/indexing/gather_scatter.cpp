// Reading and writing at the positions that an int64 tensor names. A bad position is found before anything is written.
#include "contracts/registry.h"
#include "cpu/elementwise/tiling.h"
#include "runtime/parallel.h"

namespace x {
namespace {

template <class T> X_INLINE void addTo(T& target, T value) {
  target = convert<T>(convert<Arithmetic<T>>(target) + convert<Arithmetic<T>>(value));
}

/// Calls `body` with the offsets of each position in three arrays.
template <class Body> void forPositions(const Tiling& tiling, int64_t begin, int64_t end, Body body) {
  const int64_t steps[] = {tiling.columnStride(0), tiling.columnStride(1), tiling.columnStride(2)};
  for (Tiling::Tile tile = tiling.tile(begin); tile.index < end; tiling.advance(tile)) {
    for (int64_t row = 0; row < tile.rows; ++row) {
      int64_t at[3];
      for (int array = 0; array < 3; ++array) at[array] = tile.offsets[array] + row * tiling.rowStride(array);
      for (int64_t column = 0; column < tile.columns; ++column)
        body(at[0] + column * steps[0], at[1] + column * steps[1], at[2] + column * steps[2]);
    }
  }
}

void requireIndices(const View& index, int64_t size) {
  const int64_t* positions = index.strided<int64_t>();
  if (index.numel() == 0) return;
  const View* arrays[] = {&index, nullptr, nullptr};
  const Tiling tiling(arrays, 3);
  parallelFor(tiling.tileCount(), tiling.elementsPerTile(), [&](int64_t begin, int64_t end) {
    forPositions(tiling, begin, end, [=](int64_t at, int64_t, int64_t) { requireIndex(positions[at], size); });
  });
}

void gather(const Output& out, const View& source, const View& index, int64_t dim) {
  require(out.hasShapeOf(index) && out.dtype == source.dtype, "the result does not fit");
  const View part = underIndex(source, index, dim);
  const int64_t *positions = index.strided<int64_t>(), size = source.shape[dim], stride = source.strides[dim];
  if (out.numel() == 0) return;
  const View* arrays[] = {&out, &index, &part};
  const Tiling tiling(arrays, 3);
  visitSize(out.dtype, [&]<class T>() {
    T* to = static_cast<T*>(out.target());
    const T* from = static_cast<const T*>(source.data);
    parallelFor(tiling.tileCount(), 4 * tiling.elementsPerTile(), [&](int64_t begin, int64_t end) {
      forPositions(tiling, begin, end, [=](int64_t outAt, int64_t indexAt, int64_t sourceAt) {
        const int64_t position = positions[indexAt];
        requireIndex(position, size);
        to[outAt] = from[sourceAt + position * stride];
      });
    });
  });
}

/// On one thread, so that repeated positions are always written in the same order.
void scatter(const Output& target, const View& source, const View& index, int64_t dim, bool accumulate) {
  require(source.hasShapeOf(index), "the source does not have the shape of the index");
  const View part = underIndex(target, index, dim);
  const int64_t *positions = index.strided<int64_t>(), size = target.shape[dim], stride = target.strides[dim];
  requireIndices(index, size);
  if (index.numel() == 0) return;
  const View* arrays[] = {&index, &source, &part};
  const Tiling tiling(arrays, 3);
  visitAll(target.dtype, [&]<class T>() {
    T* to = target.strided<T>();
    const T* from = source.strided<T>();
    forPositions(tiling, 0, tiling.tileCount(), [=](int64_t indexAt, int64_t sourceAt, int64_t targetAt) {
      // Checked again, in case the index shares memory with the target.
      const int64_t position = positions[indexAt];
      requireIndex(position, size);
      T& element = to[targetAt + position * stride];
      if (accumulate) addTo(element, from[sourceAt]);
      else element = from[sourceAt];
    });
  });
}

/// target[o, index[k], i] += source[o, k, i]. Threads divide `o` and `i`, so each sum keeps its order.
void indexAdd(const Output& target, const View& source, const View& index) {
  const int64_t outer = target.size(0), size = target.size(1), inner = target.size(2), count = index.numel();
  const int64_t* positions = index.dense<int64_t>();
  requireIndices(index, size);
  constexpr int64_t width = 256;
  const int64_t strips = ceilDiv(inner, width);
  visitAll(target.dtype, [&]<class T>() {
    T* to = target.dense<T>();
    const T* from = source.dense<T>({outer, count, inner});
    parallelFor(outer * strips, count * smaller(inner, width), [=](int64_t begin, int64_t end) {
      for (int64_t task = begin; task < end; ++task) {
        const int64_t slab = task / strips, first = task % strips * width, columns = smaller(width, inner - first);
        for (int64_t entry = 0; entry < count; ++entry) {
          const int64_t position = positions[entry];
          requireIndex(position, size);
          T* sums = to + (slab * size + position) * inner + first;
          const T* terms = from + (slab * count + entry) * inner + first;
          for (int64_t column = 0; column < columns; ++column) addTo(sums[column], terms[column]);
        }
      }
    });
  });
}

} // namespace

X_KERNELS(gatherScatter) {
  kernels.add<gather>("gather");
  kernels.add<scatter>("scatter");
  kernels.add<indexAdd>("indexAdd");
}

} // namespace x
