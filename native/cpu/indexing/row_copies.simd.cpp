// Results that are made of whole rows of other tensors, of any dtype.
#include <cstring>

#include "contracts/registry.h"
#include "cpu/vector.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

/// Rows of a few kilobytes go faster here than through `memmove`, which may copy them from their end.
X_INLINE void copyRow(void* targetRow, const void* sourceRow, int64_t bytes) {
  char* const target = static_cast<char*>(targetRow);
  const char* const source = static_cast<const char*>(sourceRow);
  constexpr int64_t line = 64;
  int64_t at = 0;
  for (; bytes <= 16384 && at + line <= bytes; at += line) {
    X_UNROLL for (int64_t byte = 0; byte < line; byte += vectorBytes) {
      Vec<float> piece;
      std::memcpy(&piece, source + at + byte, vectorBytes);
      piece = inRegister(piece); // or the compiler would make a library call of the loop
      std::memcpy(target + at + byte, &piece, vectorBytes);
    }
  }
  if (at < bytes) std::memmove(target + at, source + at, size_t(bytes - at));
}

/// Joins contiguous matrices side by side. It writes `out` in order, which is several times as fast as one strided
/// copy for each part.
void concatenate(const Output& out, const std::vector<View>& views) {
  struct Part {
    const char* data;
    int64_t rowBytes;
  };
  std::vector<Part> parts;
  parts.reserve(views.size());
  const int64_t rows = out.size(0), rowBytes = out.sizeFrom(1) * sizeOf(out.dtype);
  int64_t filled = 0;
  for (const View& view : views) {
    require(view.dtype == out.dtype && view.size(0) == rows && view.isContiguous(), "a part does not fit");
    parts.push_back({static_cast<const char*>(view.data), view.sizeFrom(1) * sizeOf(out.dtype)});
    filled += parts.back().rowBytes;
  }
  require(filled == rowBytes && out.isContiguous(), "the parts do not fill the result");
  parallelFor(rowBytes > 0 ? rows : 0, rowBytes / 4, [&](int64_t begin, int64_t end) {
    char* next = static_cast<char*>(out.target()) + begin * rowBytes;
    for (int64_t row = begin; row < end; ++row) {
      for (const Part& part : parts) {
        copyRow(next, part.data + row * part.rowBytes, part.rowBytes);
        next += part.rowBytes;
      }
    }
  });
}

/// out[o, k, i] = source[o, index[k], i].
void indexSelect(const Output& out, const View& source, const View& index) {
  const int64_t outer = source.size(0), size = source.size(1), inner = source.size(2), count = index.numel();
  const int64_t* positions = index.dense<int64_t>();
  out.requireShape({outer, count, inner});
  require(out.dtype == source.dtype && out.isContiguous() && source.isContiguous(), "the result does not fit");
  if (out.numel() == 0) {
    for (int64_t entry = 0; entry < count; ++entry) requireIndex(positions[entry], size);
    return;
  }
  visitSize(out.dtype, [&]<class T>() {
    T* to = static_cast<T*>(out.target());
    const T* from = static_cast<const T*>(source.data);
    parallelFor(outer * count, inner + 4, [=](int64_t begin, int64_t end) {
      for (int64_t row = begin, slab = begin / count, entry = begin % count; row < end; ++row) {
        const int64_t position = positions[entry];
        requireIndex(position, size);
        const T* elements = from + (slab * size + position) * inner;
        if (inner == 1) to[row] = *elements;
        else copyRow(to + row * inner, elements, inner * int64_t(sizeof(T)));
        if (++entry == count) entry = 0, ++slab;
      }
    });
  });
}

} // namespace

X_KERNELS(rowCopies) {
  kernels.add<concatenate>("concatenate");
  kernels.add<indexSelect>("indexSelect");
}

} // namespace x::X_ISA
