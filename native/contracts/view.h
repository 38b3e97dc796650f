// What a kernel sees of a tensor.
#pragma once

#include "contracts/dispatch.h"

namespace x {

inline constexpr int maxDims = 16;

X_INLINE constexpr int64_t ceilDiv(int64_t a, int64_t b) { return (a + b - 1) / b; }
X_INLINE constexpr int64_t roundUp(int64_t a, int64_t multiple) { return ceilDiv(a, multiple) * multiple; }
X_INLINE constexpr int64_t smaller(int64_t a, int64_t b) { return a < b ? a : b; }
X_INLINE constexpr int64_t larger(int64_t a, int64_t b) { return a > b ? a : b; }

/// A short list of whole numbers.
struct Ints {
  int count;
  int64_t values[maxDims];

  X_INLINE int64_t operator[](int index) const { return values[index]; }
  const int64_t* begin() const { return values; }
  const int64_t* end() const { return values + count; }
};

/// A strided array that a kernel only reads. The binding has checked that every element lies inside its block; the
/// kernel checks the rest.
struct View {
  const void* data;
  DType dtype;
  int ndim;
  int64_t shape[maxDims];
  /// In elements. Those that come from JavaScript are never negative.
  int64_t strides[maxDims];

  int64_t numel() const;
  bool isContiguous() const;
  /// The size of a dimension, which must exist. Negative ones count from the end.
  int64_t size(int dim) const;
  /// The product of the sizes from `dim` on.
  int64_t sizeFrom(int dim) const;
  bool hasShapeOf(const View& other) const;
  /// Read backwards along `dims`, which makes those strides negative. The view must not be empty.
  View flipped(const Ints& dims) const;

  /// The first element, after checking the dtype.
  template <class T> const T* strided() const {
    require(dtype == dtypeOf<T>(), "expected ", dtypeOf<T>(), ", got ", dtype);
    return static_cast<const T*>(data);
  }

  /// The elements, after checking the dtype and that they are contiguous.
  template <class T> const T* dense() const {
    requireContiguous();
    return strided<T>();
  }

  /// `dense`, which also checks the shape.
  template <class T> const T* dense(std::initializer_list<int64_t> expected) const {
    requireShape(expected);
    return dense<T>();
  }

  /// `dense`, which also checks the number of elements.
  template <class T> const T* flat(int64_t count) const {
    require(numel() == count, "expected ", count, " elements, got ", numel());
    return dense<T>();
  }

  void requireContiguous() const;
  void requireShape(std::initializer_list<int64_t> expected) const;
};

/// An array that a kernel writes, and may read too. Only this gives pointers that can be written through.
struct Output : View {
  /// The first element, whatever its dtype.
  void* target() const { return const_cast<void*>(data); }

  template <class T> T* strided() const { return const_cast<T*>(View::strided<T>()); }
  template <class T> T* dense() const { return const_cast<T*>(View::dense<T>()); }
  template <class T> T* dense(std::initializer_list<int64_t> expected) const {
    return const_cast<T*>(View::dense<T>(expected));
  }
  template <class T> T* flat(int64_t count) const { return const_cast<T*>(View::flat<T>(count)); }
};

/// The stride of `array` along a dimension of `to`, to which it must broadcast. A null array is a constant.
int64_t broadcastStride(const View* array, const View& to, int dim);

/// The part of `indexed` that lies under `index`, held at 0 along `dim`.
View underIndex(const View& indexed, const View& index, int64_t dim);

/// A tensor, or a number that stands for one.
struct Operand {
  bool isNumber;
  double number;
  View view;
};

} // namespace x
