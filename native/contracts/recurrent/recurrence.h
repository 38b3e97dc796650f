// The sequential part of one direction of one recurrent layer, and of its gradient. The products with the input, and
// the gradients of the weights, are single matrix products that the caller makes. A matrix over time has the rows of
// the first step, then those of the second, and so on.
#pragma once

#include "contracts/product/gemm.h"
#include "contracts/recurrent/cells.h"

namespace x {

/// The rows of one step in a matrix over time.
struct StepRows {
  int64_t first, count;
};

/// One step, and the one that the recurrence takes before it, which has no rows at the start.
struct Step {
  StepRows rows, previous;

  /// The state from which a sequence enters this step: its previous one, or its first if it begins here.
  template <class T>
  X_INLINE const T* stateOf(int64_t sequence, const T* overTime, const T* initial, int64_t size) const {
    return sequence < previous.count ? overTime + (previous.first + sequence) * size : initial + sequence * size;
  }
};

/// The elements of a matrix that must be present exactly if it is needed, or null.
template <class T, class Array>
auto* matrixIf(bool isNeeded, const std::optional<Array>& array, int64_t rows, int64_t columns) {
  require(array.has_value() == isNeeded, "an optional tensor does not suit this kind of cell");
  return array ? array->template dense<T>({rows, columns}) : nullptr;
}

/// The operands that the recurrence and its gradient share. No size is 0.
template <class T> struct Recurrence {
  /// `sizes` lies on the host, and says how many sequences reach each step. Without it, all reach every step.
  Recurrence(const View& gates, const View& hidden, const std::optional<View>& cell, const View& weightHh,
             const std::optional<View>& weightHr, const std::optional<View>& sizes, int64_t kindNumber, bool reverse)
      : kind(CellKind(kindNumber)),
        reverse(reverse),
        rows(gates.size(0)),
        batch(hidden.size(0)),
        outputs(hidden.size(1)) {
    requireIndex(kindNumber, 4);
    units = weightHr ? weightHr->size(1) : outputs;
    require(rows > 0 && batch > 0 && outputs > 0 && units > 0, "expected operands that are not empty");
    gateColumns = gateCount(kind) * units;
    firstHidden = hidden.dense<T>({batch, outputs});
    firstCell = matrixIf<T>(kind == CellKind::lstm, cell, batch, units);
    weight = weightHh.dense<T>({gateColumns, outputs});
    projection = matrixIf<T>(kind == CellKind::lstm && weightHr, weightHr, outputs, units);
    steps = sizes ? sizes->numel() : rows / batch;
    batchSizes = optionalVector<int64_t>(sizes, steps);
    int64_t total = sizes ? 0 : steps * batch;
    for (int64_t time = 0; sizes && time < steps; total += batchSizes[time++]) {
      const bool fits =
          time == 0 ? batchSizes[0] == batch : batchSizes[time] > 0 && batchSizes[time] <= batchSizes[time - 1];
      require(fits, "batch sizes must start at ", batch, ", be positive and never increase");
    }
    require(total == rows, "the steps have ", total, " rows, and the gates ", rows);
  }

  /// Calls `body(step, following)` in the order of the recurrence, or against it. `following` is how many sequences
  /// the recurrence's next step has.
  void forSteps(bool against, const auto& body) const {
    const bool descends = reverse != against;
    const auto sizeAt = [&](int64_t time) {
      return time < 0 || time >= steps ? 0 : batchSizes ? batchSizes[time] : batch;
    };
    for (int64_t index = 0, passed = 0; index < steps; ++index) {
      const int64_t time = descends ? steps - 1 - index : index, count = sizeAt(time);
      const int64_t first = descends ? rows - passed - count : passed;
      const StepRows earlier = {first - sizeAt(time - 1), sizeAt(time - 1)}, later = {first + count, sizeAt(time + 1)};
      body(Step{{first, count}, reverse ? later : earlier}, (reverse ? earlier : later).count);
      passed += count;
    }
  }

  bool hasMemory() const { return kind == CellKind::gru || kind == CellKind::lstm; }

  CellKind kind;
  bool reverse;
  /// The hidden state has `outputs` features, which a projection makes of those of the `units`.
  int64_t rows, batch, outputs, units, gateColumns, steps;
  const int64_t* batchSizes;
  const T *firstHidden, *firstCell, *weight, *projection;
};

/// The matrices over time that the recurrence writes and its gradient reads.
template <class T> struct RecurrentHistory {
  /// The hidden states.
  T* output;
  /// The activated gates.
  T* gates;
  /// An LSTM's cell states, or what a GRU `recalled`.
  T* memory;
};

/// `gates` comes in as the product with the input, plus its bias.
template <class Device>
void recurrence(const Output& output, const Output& lastHidden, const std::optional<Output>& lastCell,
                const Output& gates, const std::optional<Output>& memory, const std::optional<View>& biasHh,
                const View& hidden, const std::optional<View>& cell, const View& weightHh,
                const std::optional<View>& weightHr, const std::optional<View>& batchSizes, int64_t kind,
                bool reverse) {
  visitFloat(output.dtype, [&]<class T>() {
    const Recurrence<T> call(gates, hidden, cell, weightHh, weightHr, batchSizes, kind, reverse);
    const RecurrentHistory<T> history = {.output = output.dense<T>({call.rows, call.outputs}),
                                         .gates = gates.dense<T>({call.rows, call.gateColumns}),
                                         .memory = matrixIf<T>(call.hasMemory(), memory, call.rows, call.units)};
    Device::forward(history, lastHidden.dense<T>({call.batch, call.outputs}),
                    matrixIf<T>(cell.has_value(), lastCell, call.batch, call.units),
                    optionalVector<T>(biasHh, call.gateColumns), call);
  });
}

/// What the gradient writes. All but the first two are matrices over time.
template <class T> struct RecurrentGradients {
  /// They come in as the gradients of the last states, and leave as those of the first.
  T *ofHidden, *ofCell;
  /// The gradients of the products with the input and with the state. They are one matrix, except in a GRU.
  T *ofInputGates, *ofHiddenGates;
  /// The hidden state from which each row started.
  T* previous;
  /// With a projection: the gradient of its result, and its input.
  T *ofProjected, *unprojected;
};

/// `gradient` is that of the output, unless nothing has used it.
template <class Device>
void recurrenceGradient(const Output& ofHidden, const std::optional<Output>& ofCell, const Output& ofInputGates,
                        const std::optional<Output>& ofHiddenGates, const Output& previous,
                        const std::optional<Output>& ofProjected, const std::optional<Output>& unprojected,
                        const std::optional<View>& gradient, const View& output, const View& gates,
                        const std::optional<View>& memory, const View& hidden, const std::optional<View>& cell,
                        const View& weightHh, const std::optional<View>& weightHr,
                        const std::optional<View>& batchSizes, int64_t kind, bool reverse) {
  visitFloat(output.dtype, [&]<class T>() {
    const Recurrence<T> call(gates, hidden, cell, weightHh, weightHr, batchSizes, kind, reverse);
    const RecurrentHistory<const T> history = {.output = output.dense<T>({call.rows, call.outputs}),
                                               .gates = gates.dense<T>({call.rows, call.gateColumns}),
                                               .memory = matrixIf<T>(call.hasMemory(), memory, call.rows, call.units)};
    T* const ofGates = ofInputGates.dense<T>({call.rows, call.gateColumns});
    T* const ofOwnGates = matrixIf<T>(call.kind == CellKind::gru, ofHiddenGates, call.rows, call.gateColumns);
    const RecurrentGradients<T> out = {
        .ofHidden = ofHidden.dense<T>({call.batch, call.outputs}),
        .ofCell = matrixIf<T>(cell.has_value(), ofCell, call.batch, call.units),
        .ofInputGates = ofGates,
        .ofHiddenGates = ofOwnGates ? ofOwnGates : ofGates,
        .previous = previous.dense<T>({call.rows, call.outputs}),
        .ofProjected = matrixIf<T>(weightHr.has_value(), ofProjected, call.rows, call.outputs),
        .unprojected = matrixIf<T>(weightHr.has_value(), unprojected, call.rows, call.units),
    };
    Device::backward(out, optionalVector<T>(gradient, call.rows * call.outputs), history, call);
  });
}

} // namespace x
