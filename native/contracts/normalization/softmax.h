// Softmax and its logarithm along the middle of a contiguous [outer, length, inner] array, with their gradients.
#pragma once

#include "contracts/contract.h"

namespace x {

/// Each of the outer × inner lines has `length` elements, which lie `inner` apart. A device gets no size of 0.
struct SoftmaxShape {
  explicit SoftmaxShape(const View& view) : outer(view.size(0)), length(view.size(1)), inner(view.size(2)) {
    view.requireShape({outer, length, inner});
  }

  int64_t outer, length, inner;
};

/// With `isLog`, the logarithm of the softmax.
template <class Device, bool isLog> void softmax(const Output& out, const View& input) {
  const SoftmaxShape shape(out);
  visitFloat(out.dtype, [&]<class T>() {
    T* y = out.dense<T>();
    const T* x = input.dense<T>({shape.outer, shape.length, shape.inner});
    if (out.numel() > 0) Device::template forward<isLog>(shape, y, x);
  });
}

/// The gradient of the input, from the `output` that `softmax` gave and its `gradient`.
template <class Device, bool isLog> void softmaxGradient(const Output& out, const View& gradient, const View& output) {
  const SoftmaxShape shape(out);
  visitFloat(out.dtype, [&]<class T>() {
    T* result = out.dense<T>();
    const T* grad = gradient.dense<T>({shape.outer, shape.length, shape.inner});
    const T* y = output.flat<T>(out.numel());
    if (out.numel() > 0) Device::template backward<isLog>(shape, result, grad, y);
  });
}

/// Adds both functions and their gradients.
template <class Device> void addSoftmaxKernels(Registry& kernels) {
  kernels.add<softmax<Device, false>>("softmax");
  kernels.add<softmax<Device, true>>("logSoftmax");
  kernels.add<softmaxGradient<Device, false>>("softmaxGradient");
  kernels.add<softmaxGradient<Device, true>>("logSoftmaxGradient");
}

} // namespace x
