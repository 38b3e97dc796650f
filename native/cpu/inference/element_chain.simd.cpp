// Several element operations in one pass over memory: each tile goes through all of them while it is in cache.
#include "cpu/inference/element_steps.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

constexpr int64_t tileSize = 1024;

/// An operand that repeats along the result, as one does that is broadcast over leading dimensions.
struct Repeating {
  const float* elements;
  int64_t period;

  /// `count` elements from `start` on: in place if they lie side by side, and otherwise in `buffer`.
  const float* read(int64_t start, int64_t count, float* buffer) const {
    int64_t phase = start % period;
    if (phase + count <= period) return elements + phase;
    if (period == 1) {
      const Vec<float> value = splat(elements[0]);
      for (int64_t at = 0; at < count; at += lanes<float>) store(buffer + at, value);
      return buffer;
    }
    for (int64_t done = 0; done < count; done += period - phase, phase = 0)
      std::memcpy(buffer + done, elements + phase, size_t(smaller(period - phase, count - done)) * sizeof(float));
    return buffer;
  }
};

/// The running value starts as the first operand. Each step takes it at the places that its mask has bits for, and
/// the next operands at the others.
void elementChain(const Output& out, const Ints& codes, const Ints& masks, const std::vector<View>& operands) {
  float* const results = out.dense<float>();
  const int64_t total = out.numel();
  require(codes.count > 0 && masks.count == codes.count, "expected a mask for each of at least one step");
  const ElementStep* steps[maxDims];
  size_t needed = 1;
  for (int step = 0; step < codes.count; ++step) {
    steps[step] = &elementStep(codes[step]);
    for (int place = 0; place < steps[step]->arity; ++place) needed += !(masks[step] >> place & 1);
  }
  require(operands.size() == needed, "expected ", needed, " operands, got ", operands.size());
  if (total == 0) return;
  Repeating sources[1 + maxDims * maxStepArity];
  for (size_t index = 0; index < needed; ++index) {
    sources[index] = {operands[index].dense<float>(), operands[index].numel()};
    require(sources[index].period > 0 && total % sources[index].period == 0, "an operand does not fit the result");
  }

  parallelFor(ceilDiv(total, tileSize), tileSize * codes.count, [&](int64_t begin, int64_t end) {
    alignas(64) float running[tileSize], buffers[maxStepArity][tileSize];
    for (int64_t start = begin * tileSize; start < smaller(total, end * tileSize); start += tileSize) {
      const int64_t count = smaller(tileSize, total - start);
      const Repeating* next = sources;
      const float* value = next++->read(start, count, running);
      for (int step = 0; step < codes.count; ++step) {
        const void* inputs[maxStepArity];
        for (int place = 0; place < steps[step]->arity; ++place)
          inputs[place] = masks[step] >> place & 1 ? value : next++->read(start, count, buffers[place]);
        steps[step]->loop(step + 1 == codes.count ? results + start : running, inputs, count);
        value = running;
      }
    }
  });
}

} // namespace

X_KERNELS(elementChain) { kernels.add<elementChain>("elementChain"); }

} // namespace x::X_ISA
