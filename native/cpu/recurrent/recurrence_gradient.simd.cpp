// Back through time. Each step differentiates the cell, and then multiplies the gates' gradients by the weights.
#include "contracts/recurrent/recurrence.h"
#include "cpu/recurrent/step_weights.h"

namespace x::X_ISA {
namespace {

template <class T> class BackStepper {
public:
  BackStepper(const Recurrence<T>& call, const RecurrentHistory<const T>& history, const T* gradient,
              const RecurrentGradients<T>& out)
      : call(call),
        history(history),
        gradient(gradient),
        out(out),
        weights({call.weight, call.outputs, 1}, call.gateColumns, 1, call.outputs, call.steps),
        projection({call.projection, call.units, 1}, call.outputs, 1, call.units, call.steps),
        ofUnprojected(call.projection ? call.batch * call.units : 0) {}

  void take(const Step& step) const {
    const auto [first, count] = step.rows;
    if (call.projection) {
      enter(step, {.firstRow = 0, .endRow = count, .firstUnit = 0, .units = call.outputs});
      std::memmove(out.ofProjected + first * call.outputs, out.ofHidden, count * call.outputs * sizeof(T));
      projection.multiplyAll(ofUnprojected.data(), out.ofHidden, count, false);
    }
    // The blocks are those of the product below, so a thread reads the gradients that it wrote itself.
    forStepBlocks<T>(count, call.units, call.gateColumns, [&](StepBlock block) {
      if (!call.projection) enter(step, block);
      if (call.kind == CellKind::lstm) throughLstm(step, block);
      else if (call.kind == CellKind::gru) throughGru(step, block);
      else throughPlain(step, block);
    });
    weights.multiplyAll(out.ofHidden, out.ofHiddenGates + first * call.gateColumns, count, call.kind == CellKind::gru);
  }

private:
  /// Adds the output's gradient to that of the hidden state, and notes the state from which the step started.
  void enter(const Step& step, StepBlock block) const {
    const int64_t size = call.outputs;
    forUnits<T>(block, [&](int64_t sequence, int64_t unit, int64_t count) {
      const int64_t at = (step.rows.first + sequence) * size + unit;
      T* const ofHidden = out.ofHidden + sequence * size + unit;
      if (gradient) storeFirst(ofHidden, loadFirst(ofHidden, count) + loadFirst(gradient + at, count), count);
      storeFirst(out.previous + at,
                 loadFirst(step.stateOf(sequence, history.output, call.firstHidden, size) + unit, count), count);
    });
  }

  void throughPlain(const Step& step, StepBlock block) const {
    forUnits<T>(block, [&](int64_t sequence, int64_t unit, int64_t count) {
      const int64_t at = (step.rows.first + sequence) * call.units + unit;
      const Vec<T> ofHidden = loadFirst(out.ofHidden + sequence * call.units + unit, count);
      storeFirst(out.ofInputGates + at, plainGradient(call.kind, ofHidden, loadFirst(history.output + at, count)),
                 count);
    });
  }

  void throughGru(const Step& step, StepBlock block) const {
    const int64_t units = call.units;
    forUnits<T>(block, [&](int64_t sequence, int64_t unit, int64_t count) {
      const int64_t row = step.rows.first + sequence, at = row * units + unit, gatesAt = row * call.gateColumns + unit;
      T* const ofHidden = out.ofHidden + sequence * units + unit;
      Vec<T> gates[3], recalled = loadFirst(history.memory + at, count);
      loadGates<T>(gates, history.gates + gatesAt, units, count);
      storeFirst(ofHidden,
                 gruGradient(gates, recalled, loadFirst(ofHidden, count), loadFirst(out.previous + at, count)), count);
      storeGates<T>(out.ofInputGates + gatesAt, units, gates, count);
      gates[2] = recalled;
      storeGates<T>(out.ofHiddenGates + gatesAt, units, gates, count);
    });
  }

  void throughLstm(const Step& step, StepBlock block) const {
    const int64_t units = call.units;
    const T* const ofHidden = call.projection ? ofUnprojected.data() : out.ofHidden;
    forUnits<T>(block, [&](int64_t sequence, int64_t unit, int64_t count) {
      const int64_t row = step.rows.first + sequence, at = row * units + unit, gatesAt = row * call.gateColumns + unit;
      const int64_t stateAt = sequence * units + unit;
      Vec<T> gates[4], ofCell = loadFirst(out.ofCell + stateAt, count);
      loadGates<T>(gates, history.gates + gatesAt, units, count);
      const Vec<T> squashed = math::tanh(loadFirst(history.memory + at, count));
      const Vec<T> previousCell =
          loadFirst(step.stateOf(sequence, history.memory, call.firstCell, units) + unit, count);
      if (call.projection) storeFirst(out.unprojected + at, gates[3] * squashed, count);
      lstmGradient(gates, ofCell, loadFirst(ofHidden + stateAt, count), squashed, previousCell);
      storeFirst(out.ofCell + stateAt, ofCell, count);
      storeGates<T>(out.ofInputGates + gatesAt, units, gates, count);
    });
  }

  const Recurrence<T>& call;
  const RecurrentHistory<const T> history;
  const T* const gradient;
  const RecurrentGradients<T> out;
  const StepWeights<T> weights, projection;
  const Scratch<T> ofUnprojected;
};

struct Cpu {
  template <class T>
  static void backward(const RecurrentGradients<T>& out, const T* gradient, const RecurrentHistory<const T>& history,
                       const Recurrence<T>& call) {
    const BackStepper<T> stepper(call, history, gradient, out);
    call.forSteps(true, [&](const Step& step, int64_t) { stepper.take(step); });
  }
};

} // namespace

X_KERNELS(recurrence_gradient) { kernels.add<recurrenceGradient<Cpu>>("recurrenceGradient"); }

} // namespace x::X_ISA
