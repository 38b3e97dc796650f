// Philox4x32-10 (Salmon et al., 2011): random bits as a function of a position, so any thread can make any of them.
#pragma once

#include "contracts/dtype.h"

namespace x {

struct RandomBlock {
  uint32_t words[4];
};

/// The `block`-th 128 bits of a generator's `draw`-th draw.
X_INLINE RandomBlock philox(uint64_t seed, uint64_t draw, uint64_t block) {
  uint32_t a = uint32_t(block), b = uint32_t(block >> 32), c = uint32_t(draw), d = uint32_t(draw >> 32);
  uint32_t keyLow = uint32_t(seed), keyHigh = uint32_t(seed >> 32);
#ifndef __CUDACC__
#pragma GCC unroll 10
#endif
  for (int round = 0; round < 10; ++round, keyLow += 0x9E3779B9, keyHigh += 0xBB67AE85) {
    const uint64_t first = uint64_t(a) * 0xD2511F53, second = uint64_t(c) * 0xCD9E8D57;
    a = uint32_t(second >> 32) ^ b ^ keyLow;
    b = uint32_t(second);
    c = uint32_t(first >> 32) ^ d ^ keyHigh;
    d = uint32_t(first);
  }
  return {{a, b, c, d}};
}

} // namespace x
