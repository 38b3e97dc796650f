// A Forward-Forward layer's ReLU and goodness, and their gradient.
#pragma once

#include <cmath>
#include <limits>

#include "contracts/contract.h"

namespace x {

/// A matrix that may have fewer rows than the batch, and then repeats. A vector is one row.
template <class T> class RepeatedRows {
public:
  RepeatedRows(const std::optional<View>& view, const View& batch) : width(batch.size(1)) {
    if (!view) return;
    count = view->ndim == 1 ? 1 : view->size(0);
    require(count > 0 && batch.size(0) % count == 0, count, " rows do not repeat to ", batch.size(0));
    data = view->flat<T>(count * width);
  }

  /// Null if there is no matrix.
  X_INLINE const T* operator[](int64_t row) const { return data ? data + row % count * width : nullptr; }

private:
  const T* data = nullptr;
  int64_t count = 1, width;
};

/// One row of the sum that a layer's activation is applied to. Only the first term is never null.
template <class T> struct SumRow { const T *first, *second, *bias; };

/// The operands that the activation and its gradient share.
template <class T> struct LayerSums {
  LayerSums(const View& batch, const View& first, const std::optional<View>& second, const std::optional<View>& bias,
            double beta)
      : rows(batch.size(0)),
        width(batch.size(1)),
        firsts(first, batch),
        seconds(second, batch),
        biases(bias, batch),
        fresh(T(beta)),
        kept(T(1 - beta)),
        squareSlope(T(2 * beta / double(width))) {
    require(batch.numel() > 0, "the batch is empty");
  }

  X_INLINE SumRow<T> operator[](int64_t row) const { return {firsts[row], seconds[row], biases[row]}; }

  /// What turns a row's outputs into the gradient of its active sums, given that of its mean square.
  X_INLINE T slope(T grad) const {
    // A row that is far beyond doubt would fill the next product with subnormal numbers, which are slow.
    const T exact = grad * squareSlope;
    return std::abs(exact) < std::numeric_limits<T>::min() * T(1 << 24) ? T(0) : exact;
  }

  int64_t rows, width;
  RepeatedRows<T> firsts, seconds, biases;
  T fresh, kept, squareSlope;
};

/// out = beta · relu(first + second + bias) + (1 − beta) · previous, and the mean square of each of its rows.
template <class Device>
void ffActivate(const Output& out, const Output& meanSquare, const View& first, const std::optional<View>& second,
                const std::optional<View>& bias, const std::optional<View>& previous, double beta) {
  visitFloat(out.dtype, [&]<class T>() {
    const LayerSums<T> layer(out, first, second, bias, beta);
    Device::forward(out.dense<T>({layer.rows, layer.width}), meanSquare.dense<T>({layer.rows}), layer,
                    RepeatedRows<T>(previous, out));
  });
}

/// The gradient of the sum, from that of the mean squares that `ffActivate` gave with `output`.
template <class Device>
void ffActivateGradient(const Output& out, const View& gradient, const View& output, const View& first,
                        const std::optional<View>& second, const std::optional<View>& bias, double beta) {
  visitFloat(out.dtype, [&]<class T>() {
    const LayerSums<T> layer(out, first, second, bias, beta);
    Device::backward(out.dense<T>({layer.rows, layer.width}), gradient.dense<T>({layer.rows}),
                     output.dense<T>({layer.rows, layer.width}), layer);
  });
}

} // namespace x
