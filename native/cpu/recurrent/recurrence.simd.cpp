// At each step, a task multiplies the previous state by the weights of its units, and applies the cell to them at once.
#include "contracts/recurrent/recurrence.h"

#include "cpu/recurrent/step_weights.h"

namespace x::X_ISA {
namespace {

template <class T> class Stepper {
public:
  Stepper(const Recurrence<T>& call, const RecurrentHistory<T>& history, const T* bias)
      : call(call),
        history(history),
        bias(call.gateColumns, 0),
        weights({call.weight, 1, call.outputs}, call.outputs, gateCount(call.kind), call.units, call.steps),
        projection({call.projection, 1, call.units}, call.units, 1, call.outputs, call.steps),
        unprojected(call.projection ? call.batch * call.units : 0) {
    if (bias) std::memcpy(this->bias.data(), bias, call.gateColumns * sizeof(T));
  }

  void take(const Step& step) const {
    weights.forBlocks(step.rows.count, [&](StepBlock block) {
      // Sequences that begin at this step have their state elsewhere.
      StepBlock continued = block, begun = block;
      continued.endRow = smaller(block.endRow, step.previous.count);
      begun.firstRow = larger(block.firstRow, step.previous.count);
      for (const StepBlock part : {continued, begun})
        if (part.firstRow < part.endRow) addStateProducts(step, part);
      if (call.kind == CellKind::lstm) applyLstm(step, block);
      else if (call.kind == CellKind::gru) applyGru(step, block);
      else applyPlain(step, block);
    });
    if (call.projection)
      projection.multiplyAll(history.output + step.rows.first * call.outputs, unprojected.data(), step.rows.count,
                             false);
  }

private:
  void addStateProducts(const Step& step, StepBlock block) const {
    const T* const states = step.stateOf(block.firstRow, history.output, call.firstHidden, call.outputs);
    const int64_t row = step.rows.first + block.firstRow;
    for (int gate = 0; gate < gateCount(call.kind); ++gate) {
      if (call.kind == CellKind::gru && gate == 2) {
        weights.multiplyInto(history.memory + row * call.units + block.firstUnit, call.units, states, gate, block,
                             false);
      } else {
        T* const sums = history.gates + row * call.gateColumns + gate * call.units + block.firstUnit;
        weights.multiplyInto(sums, call.gateColumns, states, gate, block, true);
      }
    }
  }

  void applyPlain(const Step& step, StepBlock block) const {
    forUnits<T>(block, [&](int64_t sequence, int64_t unit, int64_t count) {
      const int64_t at = (step.rows.first + sequence) * call.units + unit;
      const Vec<T> sum = loadFirst(history.gates + at, count) + loadFirst(&bias[unit], count);
      storeFirst(history.output + at, plainStep(call.kind, sum), count);
    });
  }

  void applyGru(const Step& step, StepBlock block) const {
    const int64_t units = call.units;
    forUnits<T>(block, [&](int64_t sequence, int64_t unit, int64_t count) {
      const int64_t row = step.rows.first + sequence, at = row * units + unit;
      T* const sums = history.gates + row * call.gateColumns + unit;
      Vec<T> gates[3], biases[3];
      loadGates<T>(gates, sums, units, count);
      loadGates<T>(biases, &bias[unit], units, count);
      gates[0] += biases[0];
      gates[1] += biases[1];
      const Vec<T> recalled = loadFirst(history.memory + at, count) + biases[2];
      const Vec<T> previous = loadFirst(step.stateOf(sequence, history.output, call.firstHidden, units) + unit, count);
      storeFirst(history.output + at, gruStep(gates, recalled, previous), count);
      storeFirst(history.memory + at, recalled, count);
      storeGates<T>(sums, units, gates, count);
    });
  }

  void applyLstm(const Step& step, StepBlock block) const {
    const int64_t units = call.units;
    T* const hidden = call.projection ? unprojected.data() : history.output + step.rows.first * units;
    forUnits<T>(block, [&](int64_t sequence, int64_t unit, int64_t count) {
      const int64_t row = step.rows.first + sequence;
      T* const sums = history.gates + row * call.gateColumns + unit;
      Vec<T> gates[4], biases[4];
      loadGates<T>(gates, sums, units, count);
      loadGates<T>(biases, &bias[unit], units, count);
      X_UNROLL for (int gate = 0; gate < 4; ++gate) gates[gate] += biases[gate];
      Vec<T> cell = loadFirst(step.stateOf(sequence, history.memory, call.firstCell, units) + unit, count);
      storeFirst(hidden + sequence * units + unit, lstmStep(gates, cell), count);
      storeFirst(history.memory + row * units + unit, cell, count);
      storeGates<T>(sums, units, gates, count);
    });
  }

  const Recurrence<T>& call;
  const RecurrentHistory<T> history;
  const Scratch<T> bias;
  const StepWeights<T> weights, projection;
  const Scratch<T> unprojected;
};

struct Cpu {
  template <class T>
  static void forward(const RecurrentHistory<T>& history, T* lastHidden, T* lastCell, const T* bias,
                      const Recurrence<T>& call) {
    const Stepper<T> stepper(call, history, bias);
    call.forSteps(false, [&](const Step& step, int64_t following) {
      stepper.take(step);
      const int64_t ended = step.rows.count - following;
      if (ended <= 0) return;
      const auto keep = [&](T* last, const T* overTime, int64_t size) {
        std::memmove(last + following * size, overTime + (step.rows.first + following) * size,
                     ended * size * sizeof(T));
      };
      keep(lastHidden, history.output, call.outputs);
      if (lastCell) keep(lastCell, history.memory, call.units);
    });
  }
};

} // namespace

X_KERNELS(recurrence) { kernels.add<recurrence<Cpu>>("recurrence"); }

} // namespace x::X_ISA
