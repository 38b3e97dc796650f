// Random tensors, from the same bits as on the CPU.
#include "contracts/random/distributions.h"
#include "runtime/launch.h"

namespace x::gpu {
namespace {

struct Fill {
  template <class T, class Distribution>
  static void run(const Output& out, int64_t seed, int64_t draw, Distribution distribution) {
    constexpr int perBlock = 16 / sizeof(T);
    T* elements = out.dense<T>();
    const int64_t count = out.numel();
    forEach(ceilDiv(count, perBlock), [=] __device__(int64_t block) {
      const RandomBlock random = philox(seed, draw, block);
      BitsOf<T> bits[perBlock];
      T values[perBlock];
      memcpy(bits, random.words, sizeof bits);
      X_UNROLL for (int at = 0; at < perBlock; at += 2) distribution(values + at, bits + at);
      X_UNROLL for (int at = 0; at < perBlock; ++at) {
        if (block * perBlock + at < count) elements[block * perBlock + at] = values[at];
      }
    });
  }
};

} // namespace

X_KERNELS(random) { RandomKernels<Fill>::addTo(kernels); }

} // namespace x::gpu
