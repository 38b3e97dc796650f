#include "cpu/convolution/channels_last/band.h"

namespace x::X_ISA {
namespace {

using V = Vec<float>;
constexpr int width = lanes<float>;

/// Keeps the compiler from giving each row a pointer of its own, for which there are too few registers.
template <class T> X_INLINE T* opaque(T* pointer) {
  asm("" : "+r"(pointer));
  return pointer;
}

/// Calls `body(rows)` with a constant for a full vector, so that the usual case has no conditions.
X_INLINE void withRowCount(int64_t rows, auto body) {
  if (rows == width) body(std::integral_constant<int, width>());
  else body(rows);
}

/// Transposes squares of `rows`, and gives element i to `put(i, vector)`.
X_INLINE void readSquares(LaneRows<const float> rows, int64_t length, int64_t ahead, auto put) {
  withRowCount(
      rows.count, [&](auto used) __attribute__((always_inline)) {
        forVectors<float>(
            length, [&](int64_t start, auto count) __attribute__((always_inline)) {
              V square[width];
              const float* source = rows.data + start;
              X_UNROLL for (int row = 0; row < width; ++row, source = opaque(source + rows.stride)) {
                square[row] = row < used ? loadFirst(source, count) : V{};
                __builtin_prefetch(source + ahead, 0, 2);
              }
              transpose(square);
              X_UNROLL for (int at = 0; at < width; ++at) if (at < count) put(start + at, square[at]);
            });
      });
}

/// Fills `rows` from the vectors that `get(i)` gives for each element.
template <bool accumulate> X_INLINE void writeSquares(LaneRows<float> rows, int64_t length, int64_t ahead, auto get) {
  withRowCount(
      rows.count, [&](auto used) __attribute__((always_inline)) {
        forVectors<float>(
            length, [&](int64_t start, auto count) __attribute__((always_inline)) {
              V square[width];
              X_UNROLL for (int at = 0; at < width; ++at) square[at] = at < count ? get(start + at) : V{};
              transpose(square);
              float* target = rows.data + start;
              X_UNROLL for (int row = 0; row < width; ++row, target = opaque(target + rows.stride)) {
                if (row < used)
                  storeFirst(target, accumulate ? square[row] + loadFirst(target, count) : square[row], count);
                __builtin_prefetch(target + ahead, 0, 2);
              }
            });
      });
}

} // namespace

void rowsToLanes(V* vectors, LaneRows<const float> rows, int64_t length, int64_t ahead) {
  readSquares(rows, length, ahead, [=](int64_t at, V value) { vectors[at] = value; });
}

void lanesToRows(LaneRows<float> rows, const V* vectors, int64_t length, bool accumulate) {
  const auto get = [=](int64_t at) { return vectors[at]; };
  if (accumulate) writeSquares<true>(rows, length, length, get);
  else writeSquares<false>(rows, length, length, get);
}

Band::Band(const Shape& shape)
    : shape(shape),
      pitch(larger(shape.columns, shape.leftPadding + shape.imageColumns)),
      pixels(shape.rows * pitch),
      places(shape.rows * shape.imageColumns) {
  for (int64_t row = 0; row < shape.rows; ++row) {
    int32_t* const own = &places[row * shape.imageColumns];
    for (int64_t column = 0; column < shape.imageColumns; ++column) own[column] = int32_t(row * pitch + column);
    for (int64_t column = 0; column < shape.leftPadding; ++column) *at(row, column) = V{};
    for (int64_t column = shape.leftPadding + shape.imageColumns; column < pitch; ++column) *at(row, column) = V{};
  }
}

void Band::moveTo(int64_t top, int64_t rows) {
  const int64_t first = smaller(larger(-top, 0), rows), end = larger(first, smaller(rows, shape.imageRows - top));
  std::memset(at(0, 0), 0, first * pitch * sizeof(V));
  std::memset(at(end, 0), 0, (rows - end) * pitch * sizeof(V));
  planeOffset = (top + first) * shape.imageColumns;
  bandOffset = first * pitch + shape.leftPadding;
  count = (end - first) * shape.imageColumns;
}

void Band::load(const float* planes, int64_t channels, int64_t ahead) {
  readSquares(
      {planes + planeOffset, channels, shape.imageRows * shape.imageColumns}, count, ahead,
      [first = pixels.data() + bandOffset, place = places.data()](int64_t at, V value) { first[place[at]] = value; });
}

void Band::store(float* planes, int64_t channels, int64_t ahead) const {
  writeSquares<false>(
      {planes + planeOffset, channels, shape.imageRows * shape.imageColumns}, count, ahead,
      [first = pixels.data() + bandOffset, place = places.data()](int64_t at) { return first[place[at]]; });
}

} // namespace x::X_ISA
