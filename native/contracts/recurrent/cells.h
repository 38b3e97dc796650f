// One step of each recurrent cell, and its gradient, for one unit. V is a float, a double or a vector of either.
#pragma once

#include "contracts/elementwise/element_math.h"

namespace x {

/// The first two are the plain RNN, by its nonlinearity.
enum class CellKind { tanh, relu, gru, lstm };

X_INLINE constexpr int gateCount(CellKind kind) { return kind == CellKind::lstm ? 4 : kind == CellKind::gru ? 3 : 1; }

template <class V> X_INLINE V plainStep(CellKind kind, V sum) {
  if (kind == CellKind::tanh) return math::tanh(sum);
  return sum < 0 ? V{} : sum;
}

template <class V> X_INLINE V plainGradient(CellKind kind, V ofHidden, V hidden) {
  if (kind == CellKind::tanh) return ofHidden * (1 - hidden * hidden);
  return hidden <= 0 ? V{} : ofHidden;
}

/// Activates the gates (input, forget, candidate, output), advances the cell state, and returns the hidden state.
template <class V> X_INLINE V lstmStep(V (&gates)[4], V& cell) {
  auto& [input, forget, candidate, output] = gates;
  input = math::sigmoid(input);
  forget = math::sigmoid(forget);
  candidate = math::tanh(candidate);
  output = math::sigmoid(output);
  cell = forget * cell + input * candidate;
  return output * math::tanh(cell);
}

/// Replaces the activated gates by the gradients of their sums, and takes `ofCell` one step back. `squashed` is the
/// tanh of the new cell state.
template <class V> X_INLINE void lstmGradient(V (&gates)[4], V& ofCell, V ofHidden, V squashed, V previousCell) {
  const V input = gates[0], forget = gates[1], candidate = gates[2], output = gates[3];
  const V total = ofCell + ofHidden * output * (1 - squashed * squashed);
  gates[0] = total * candidate * input * (1 - input);
  gates[1] = total * previousCell * forget * (1 - forget);
  gates[2] = total * input * (1 - candidate * candidate);
  gates[3] = ofHidden * squashed * output * (1 - output);
  ofCell = total * forget;
}

/// Activates the gates (reset, update, candidate), and returns the hidden state. `recalled` is what the previous state
/// adds to the candidate's sum, before the reset gate acts on it.
template <class V> X_INLINE V gruStep(V (&gates)[3], V recalled, V previous) {
  auto& [reset, update, candidate] = gates;
  reset = math::sigmoid(reset);
  update = math::sigmoid(update);
  candidate = math::tanh(candidate + reset * recalled);
  return candidate + update * (previous - candidate);
}

/// Replaces the activated gates by the gradients of their sums, and `recalled` by its gradient. Returns the part of the
/// previous state's gradient that does not pass through the weights.
template <class V> X_INLINE V gruGradient(V (&gates)[3], V& recalled, V ofHidden, V previous) {
  const V reset = gates[0], update = gates[1], candidate = gates[2];
  const V ofCandidate = ofHidden * (1 - update) * (1 - candidate * candidate);
  gates[0] = ofCandidate * recalled * reset * (1 - reset);
  gates[1] = ofHidden * (previous - candidate) * update * (1 - update);
  gates[2] = ofCandidate;
  recalled = ofCandidate * reset;
  return ofHidden * update;
}

} // namespace x
