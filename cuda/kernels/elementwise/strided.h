// Reads and writes arrays of any dtype and strides. The dtype is the same for all threads, so its branch is cheap.
#pragma once

#include "runtime/launch.h"

namespace x::gpu {

template <class T> X_INLINE T loadAs(const void* data, DType dtype, int64_t at) {
  switch (dtype) {
    case DType::Bool: return convert<T>(static_cast<const Bool*>(data)[at]);
    case DType::UInt8: return convert<T>(static_cast<const uint8_t*>(data)[at]);
    case DType::Int8: return convert<T>(static_cast<const int8_t*>(data)[at]);
    case DType::Int16: return convert<T>(static_cast<const int16_t*>(data)[at]);
    case DType::Int32: return convert<T>(static_cast<const int32_t*>(data)[at]);
    case DType::Int64: return convert<T>(static_cast<const int64_t*>(data)[at]);
    case DType::Float16: return convert<T>(static_cast<const Float16*>(data)[at]);
    case DType::BFloat16: return convert<T>(static_cast<const BFloat16*>(data)[at]);
    case DType::Float32: return convert<T>(static_cast<const float*>(data)[at]);
    default: return convert<T>(static_cast<const double*>(data)[at]);
  }
}

template <class T> X_INLINE void storeAs(void* data, DType dtype, int64_t at, T value) {
  switch (dtype) {
    case DType::Bool: static_cast<Bool*>(data)[at] = convert<Bool>(value); break;
    case DType::UInt8: static_cast<uint8_t*>(data)[at] = convert<uint8_t>(value); break;
    case DType::Int8: static_cast<int8_t*>(data)[at] = convert<int8_t>(value); break;
    case DType::Int16: static_cast<int16_t*>(data)[at] = convert<int16_t>(value); break;
    case DType::Int32: static_cast<int32_t*>(data)[at] = convert<int32_t>(value); break;
    case DType::Int64: static_cast<int64_t*>(data)[at] = convert<int64_t>(value); break;
    case DType::Float16: static_cast<Float16*>(data)[at] = convert<Float16>(value); break;
    case DType::BFloat16: static_cast<BFloat16*>(data)[at] = convert<BFloat16>(value); break;
    case DType::Float32: static_cast<float*>(data)[at] = convert<float>(value); break;
    default: static_cast<double*>(data)[at] = convert<double>(value);
  }
}

/// From a row-major position in the first of some arrays to the offset in each. The others broadcast to it.
template <int count> struct Layout {
  /// A null array is a constant. The first must not be empty.
  explicit Layout(const View* const* arrays) {
    const View& first = *arrays[0];
    for (int array = 1; array < count; ++array)
      require(!arrays[array] || arrays[array]->ndim <= first.ndim, "an operand has more dimensions than the result");
    for (int dim = first.ndim - 1; dim >= 0; --dim) {
      bool continuesLast = ndim > 0;
      for (int array = 0; array < count; ++array) {
        strides[ndim][array] = broadcastStride(arrays[array], first, dim);
        continuesLast = continuesLast && strides[ndim][array] == strides[ndim - 1][array] * shape[ndim - 1];
      }
      if (continuesLast) shape[ndim - 1] *= first.shape[dim];
      else if (first.shape[dim] != 1) shape[ndim++] = first.shape[dim];
    }
  }

  __device__ void offsetsOf(int64_t position, int64_t (&offsets)[count]) const {
    X_UNROLL for (int array = 0; array < count; ++array) offsets[array] = 0;
    X_ROLLED for (int dim = 0; dim < ndim; ++dim) {
      // Contiguous arrays merge into one dimension, and so need no division.
      const int64_t outer = dim + 1 == ndim ? 0 : position / shape[dim], index = position - outer * shape[dim];
      X_UNROLL for (int array = 0; array < count; ++array) offsets[array] += index * strides[dim][array];
      position = outer;
    }
  }

  int ndim = 0;
  /// The innermost dimension comes first.
  int64_t shape[maxDims] = {}, strides[maxDims][count] = {};
};

} // namespace x::gpu
