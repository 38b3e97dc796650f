#include "cpu/elementwise/convert.h"

namespace x::X_ISA {
namespace {

template <class To, class From>
[[gnu::noinline]] void convertElements(void* target, const void* source, int64_t count) {
  To* to = static_cast<To*>(target);
  const From* from = static_cast<const From*>(source);
  X_VECTORIZE for (int64_t index = 0; index < count; ++index) to[index] = convert<To>(from[index]);
}

template <class T>
[[gnu::noinline]] void moveTransposed(T* target, int64_t targetStride, const T* source, int64_t sourceStride,
                                      int64_t rows, int64_t columns) {
  constexpr int side = lanes<T>;
  for (int64_t row = 0; row < rows; row += side) {
    for (int64_t column = 0; column < columns; column += side) {
      const T* from = source + column * sourceStride + row;
      T* to = target + row * targetStride + column;
      const int64_t height = smaller(side, rows - row), width = smaller(side, columns - column);
      Vec<T> square[side];
      if (height == side && width == side) {
        X_UNROLL for (int line = 0; line < side; ++line) square[line] = load(from + line * sourceStride);
        // The lines beside these are read next, and are too many and too short for the processor to foresee.
        X_UNROLL for (int line = side; line < 2 * side; ++line) __builtin_prefetch(from + line * sourceStride, 0, 2);
        transpose(square);
        X_UNROLL for (int line = 0; line < side; ++line) store(to + line * targetStride, square[line]);
      } else {
        for (int line = 0; line < side; ++line)
          square[line] = line < width ? loadFirst(from + line * sourceStride, height) : Vec<T>{};
        transpose(square);
        for (int line = 0; line < height; ++line) storeFirst(to + line * targetStride, square[line], width);
      }
    }
  }
}

template <class T> [[gnu::flatten]] void moveElements(Grid target, Grid source, int64_t rows, int64_t columns) {
  T* to = static_cast<T*>(target.data);
  const T* from = static_cast<const T*>(source.data);
  const auto eachRow = [&](auto moveRow) {
    for (int64_t row = 0; row < rows; ++row, to += target.rowStride, from += source.rowStride) moveRow();
  };
  if constexpr (sizeof(T) >= 4) {
    const auto eachVector = [&](auto read) {
      // Short rows are walked down a vector at a time, so that each mask is made once.
      if (columns <= 3 * lanes<T> && rows <= 64) {
        return forVectors<T>(columns, [&](int64_t at, auto count) {
          to = static_cast<T*>(target.data), from = static_cast<const T*>(source.data);
          eachRow([&] { storeFirst(to + at, read(at, count), count); });
        });
      }
      eachRow([&] {
        forVectors<T>(columns, [&](int64_t at, auto count) { storeFirst(to + at, read(at, count), count); });
      });
    };
    if (target.columnStride == 1) {
      if (source.columnStride == 0) return eachVector([&](int64_t, auto) { return splat(*from); });
      if (source.columnStride == 1 && columns < 256)
        return eachVector([&](int64_t at, auto count) { return loadFirst(from + at, count); });
      if (source.columnStride == 2 && columns > 2) {
        return eachVector([&](int64_t at, int64_t count) {
          const int64_t span = 2 * count - 1, low = smaller(span, lanes<T>);
          return shuffle<alternateLane<0>>(loadFirst(from + 2 * at, low), loadFirst(from + 2 * at + low, span - low));
        });
      }
      if (source.rowStride == 1 && source.columnStride != 1 && rows > 2 && columns > 2)
        return moveTransposed(to, target.rowStride, from, source.columnStride, rows, columns);
    }
  }
  if (target.columnStride == 1 && source.columnStride == 1) {
    return eachRow([&] { std::memmove(to, from, size_t(columns) * sizeof(T)); });
  } else if (target.columnStride == 1 && source.columnStride == 0) {
    return eachRow([&] {
      const T value = *from;
      X_VECTORIZE for (int64_t column = 0; column < columns; ++column) to[column] = value;
    });
  }
  eachRow([&] {
    for (int64_t column = 0; column < columns; ++column)
      std::memcpy(to + column * target.columnStride, from + column * source.columnStride, sizeof(T));
  });
}

} // namespace

void convertRun(void* target, DType to, const void* source, DType from, int64_t count) {
  if (to == from) return void(std::memmove(target, source, size_t(count * sizeOf(to))));
  visitAll(to, [&]<class To>() {
    visitAll(from, [&]<class From>() {
      // The rarer pairs pass through a wider type, which changes no value and saves half of the loops.
      constexpr bool viaFloat =
          (isHalf<To> || isHalf<From>)&&!std::is_same_v<To, float> && !std::is_same_v<From, float>;
      if constexpr (viaFloat || (sizeof(To) < 4 && sizeof(From) < 4)) {
        float wide[256];
        for (int64_t start = 0; start < count; start += 256) {
          const int64_t length = smaller(256, count - start);
          convertElements<float, From>(wide, static_cast<const From*>(source) + start, length);
          convertElements<To, float>(static_cast<To*>(target) + start, wide, length);
        }
      } else {
        convertElements<To, From>(target, source, count);
      }
    });
  });
}

void moveGrid(const Grid& target, const Grid& source, DType dtype, int64_t rows, int64_t columns) {
  visitSize(dtype, [&]<class T>() { moveElements<T>(target, source, rows, columns); });
}

} // namespace x::X_ISA
