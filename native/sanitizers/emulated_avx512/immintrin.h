// Stands in for the compiler's header, with the few AVX-512 intrinsics that the kernels use. The compiler itself splits
// their 64-byte vectors, so that build runs on any processor, and AddressSanitizer sees each lane of a masked access.
#pragma once

#include <cstdint>
#include <cstring>

using __mmask8 = uint8_t;
using __mmask16 = uint16_t;
typedef float __m512 __attribute__((vector_size(64)));
typedef double __m512d __attribute__((vector_size(64)));

namespace x {

template <class T> [[gnu::noinline]] void copyMaskedLanes(void* target, const void* source, unsigned mask) {
  for (size_t at = 0; mask != 0; at += sizeof(T), mask >>= 1)
    if (mask & 1) std::memcpy(static_cast<char*>(target) + at, static_cast<const char*>(source) + at, sizeof(T));
}

} // namespace x

inline __m512 _mm512_maskz_loadu_ps(__mmask16 mask, const void* source) {
  __m512 value = {};
  x::copyMaskedLanes<float>(&value, source, mask);
  return value;
}

inline __m512d _mm512_maskz_loadu_pd(__mmask8 mask, const void* source) {
  __m512d value = {};
  x::copyMaskedLanes<double>(&value, source, mask);
  return value;
}

inline void _mm512_mask_storeu_ps(void* target, __mmask16 mask, __m512 value) {
  x::copyMaskedLanes<float>(target, &value, mask);
}

inline void _mm512_mask_storeu_pd(void* target, __mmask8 mask, __m512d value) {
  x::copyMaskedLanes<double>(target, &value, mask);
}
