// The vector type of the instruction set that this file is being compiled for. A `*.simd.cpp` file, and any header
// that includes this one, keeps its code in `namespace x::X_ISA`, or the linker would mix the builds.
#pragma once

#include <cstring>
#include <utility>

#include "contracts/view.h"

#if defined(X_ISA_avx512) || defined(X_ISA_avx2)
#include <immintrin.h>
#endif

/// Before a loop over registers.
#define X_UNROLL _Pragma("GCC unroll 32")
/// Before a loop whose output is either apart from each input or exactly on it.
#ifdef __clang__
#define X_VECTORIZE _Pragma("clang loop vectorize(assume_safety)")
#pragma clang diagnostic ignored "-Wpass-failed"
#else
#define X_VECTORIZE _Pragma("GCC ivdep")
#endif

namespace x::X_ISA {

#if defined(X_ISA_avx512)
inline constexpr int vectorBytes = 64, vectorRegisters = 32;
#elif defined(X_ISA_avx2)
inline constexpr int vectorBytes = 32, vectorRegisters = 16;
#elif defined(X_ISA_neon)
inline constexpr int vectorBytes = 16, vectorRegisters = 32;
#else
inline constexpr int vectorBytes = 16, vectorRegisters = 16;
#endif

template <class T> struct VectorOf {
  typedef T Type __attribute__((vector_size(vectorBytes)));
  typedef T Unaligned __attribute__((vector_size(vectorBytes), aligned(alignof(T))));
};

/// One register of 4- or 8-byte elements. Arithmetic, comparisons and `?:` work lane by lane, also with scalars.
template <class T> using Vec = typename VectorOf<T>::Type;
template <class T> inline constexpr int lanes = vectorBytes / sizeof(T);

/// Subtracting zero keeps -0, and compiles to nothing.
template <class T> X_INLINE Vec<T> splat(T value) { return value - Vec<T>{}; }

template <class T> X_INLINE Vec<T> load(const T* source) {
  return *reinterpret_cast<const typename VectorOf<T>::Unaligned*>(source);
}

template <class T> X_INLINE void store(T* target, Vec<T> value) {
  *reinterpret_cast<typename VectorOf<T>::Unaligned*>(target) = value;
}

/// Keeps the compiler from reading a value from memory again at each use.
template <class V> X_INLINE V inRegister(V value) {
#ifdef __AVX2__
  asm("" : "+v"(value));
#endif
  return value;
}

/// The mask of the first `count` lanes, for `?:`.
template <class T> X_INLINE auto firstLanes(int64_t count) {
  using Index = std::conditional_t<sizeof(T) == 4, int32_t, int64_t>;
  Vec<Index> lane = {};
  X_UNROLL for (int index = 0; index < lanes<T>; ++index) lane[index] = index;
  return lane < Index(count);
}

/// The first `count` elements, from 0 to all lanes, and then zeros. Nothing beyond them is read.
template <class T> X_INLINE Vec<T> loadFirst(const T* source, int64_t count) {
#if defined(X_ISA_avx512)
  if constexpr (sizeof(T) == 4) return Vec<T>(_mm512_maskz_loadu_ps(__mmask16((1u << count) - 1), source));
  else return Vec<T>(_mm512_maskz_loadu_pd(__mmask8((1u << count) - 1), source));
#elif defined(X_ISA_avx2)
  return Vec<T>(_mm256_maskload_ps(reinterpret_cast<const float*>(source), __m256i(firstLanes<T>(count))));
#else
  if (count == lanes<T>) return load(source);
  Vec<T> value = {};
  X_UNROLL for (int lane = 0; lane < lanes<T> - 1; ++lane) if (lane < count) value[lane] = source[lane];
  return value;
#endif
}

/// `loadFirst` with `rest` in the other lanes.
template <class T> X_INLINE Vec<T> loadFirst(const T* source, int64_t count, T rest) {
  return firstLanes<T>(count) ? loadFirst(source, count) : splat(rest);
}

template <class T> X_INLINE void storeFirst(T* target, Vec<T> value, int64_t count) {
#if defined(X_ISA_avx512)
  if constexpr (sizeof(T) == 4) _mm512_mask_storeu_ps(target, __mmask16((1u << count) - 1), __m512(value));
  else _mm512_mask_storeu_pd(target, __mmask8((1u << count) - 1), __m512d(value));
#else
  if (count == lanes<T>) return store(target, value);
#if defined(X_ISA_avx2)
  _mm256_maskstore_ps(reinterpret_cast<float*>(target), __m256i(firstLanes<T>(count)), __m256(value));
#else
  X_UNROLL for (int lane = 0; lane < lanes<T> - 1; ++lane) if (lane < count) target[lane] = value[lane];
#endif
#endif
}

/// Calls `body(start, count)` for each vector of `length` elements. Use it with `loadFirst` and `storeFirst`: `count`
/// is a constant for all but the last.
template <class T, class Body> X_INLINE void forVectors(int64_t length, Body body) {
  int64_t start = 0;
  for (; start + lanes<T> <= length; start += lanes<T>) body(start, std::integral_constant<int, lanes<T>>());
  if (start < length) body(start, length - start);
}

template <class T> X_INLINE Vec<T> loadFirst(const T* source, std::integral_constant<int, lanes<T>>) {
  return load(source);
}

template <class T> X_INLINE Vec<T> loadFirst(const T* source, std::integral_constant<int, lanes<T>>, T) {
  return load(source);
}

template <class T> X_INLINE void storeFirst(T* target, Vec<T> value, std::integral_constant<int, lanes<T>>) {
  store(target, value);
}

template <class V> inline constexpr int lanesOf = sizeof(V) / sizeof(V{}[0]);

template <auto pick, class V, int... lane> X_INLINE V shuffleLanes(V a, V b, std::integer_sequence<int, lane...>) {
#ifdef __clang__
  return __builtin_shufflevector(a, b, pick(lane)...);
#else
  return __builtin_shuffle(a, b, decltype(a < b){pick(lane)...});
#endif
}

/// Lane `i` of the result is lane `pick(i)` of `a` followed by `b`.
template <auto pick, class V> X_INLINE V shuffle(V a, V b) {
  return shuffleLanes<pick>(a, b, std::make_integer_sequence<int, lanesOf<V>>());
}

template <int distance> constexpr int partnerLane(int lane) { return lane ^ distance; }
template <int count, int start> constexpr int zippedLane(int lane) { return start + lane / 2 + lane % 2 * count; }
template <int start> constexpr int alternateLane(int lane) { return start + 2 * lane; }

/// Folds the lanes pairwise with `combine`, which takes two vectors.
template <class V, class Combine, int distance = lanesOf<V> / 2> X_INLINE auto foldLanes(V value, Combine combine) {
  if constexpr (distance == 0) return value[0];
  else
    return foldLanes<V, Combine, distance / 2>(combine(value, shuffle<partnerLane<distance>>(value, value)), combine);
}

template <class V> X_INLINE auto sumLanes(V value) {
  return foldLanes(value, [](V a, V b) { return a + b; });
}

/// Transposes a square of registers.
template <class V, int count> X_INLINE void transpose(V (&rows)[count]) {
  X_UNROLL for (int round = 1; round < count; round *= 2) {
    V zipped[count];
    X_UNROLL for (int row = 0; row < count / 2; ++row) {
      zipped[2 * row] = shuffle<zippedLane<count, 0>>(rows[row], rows[row + count / 2]);
      zipped[2 * row + 1] = shuffle<zippedLane<count, count / 2>>(rows[row], rows[row + count / 2]);
    }
    X_UNROLL for (int row = 0; row < count; ++row) rows[row] = zipped[row];
  }
}

} // namespace x::X_ISA
