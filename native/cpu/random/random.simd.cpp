// Random tensors. Element i depends only on the seed, the draw and i.
#include "contracts/random/distributions.h"
#include "cpu/vector.h"
#include "runtime/parallel.h"

namespace x::X_ISA {
namespace {

constexpr int64_t batchBlocks = 64;

[[gnu::noinline]] void generate(uint32_t* words, uint64_t seed, uint64_t draw, uint64_t firstBlock) {
  X_VECTORIZE for (int64_t block = 0; block < batchBlocks; ++block) {
    const RandomBlock bits = philox(seed, draw, firstBlock + block);
    X_UNROLL for (int word = 0; word < 4; ++word) words[4 * block + word] = bits.words[word];
  }
}

struct Fill {
  template <class T, class Distribution>
  static void run(const Output& out, int64_t seed, int64_t draw, Distribution distribution) {
    constexpr int64_t batch = batchBlocks * 16 / sizeof(T);
    T* elements = out.dense<T>();
    const int64_t count = out.numel();
    parallelFor(ceilDiv(count, batch), 8 * batch, [=](int64_t begin, int64_t end) {
      uint32_t words[4 * batchBlocks];
      BitsOf<T> bits[batch];
      T values[batch];
      for (int64_t index = begin; index < end; ++index) {
        generate(words, seed, draw, index * batchBlocks);
        std::memcpy(bits, words, sizeof bits);
        X_VECTORIZE for (int64_t at = 0; at < batch; at += 2) distribution(values + at, bits + at);
        std::memcpy(elements + index * batch, values, size_t(smaller(batch, count - index * batch)) * sizeof(T));
      }
    });
  }
};

} // namespace

X_KERNELS(random) { RandomKernels<Fill>::addTo(kernels); }

} // namespace x::X_ISA
