// Element types, and conversion between them.
#pragma once

#include <cstdint>
#include <type_traits>

/// Marks the small functions that kernels on every device share.
#ifdef __CUDACC__
#define X_INLINE __host__ __device__ __forceinline__
#else
#define X_INLINE inline __attribute__((always_inline))
#endif

namespace x {

/// In the order of `DTYPES` in @x/core.
enum class DType : uint8_t { Bool, UInt8, Int8, Int16, Int32, Int64, Float16, BFloat16, Float32, Float64 };
inline constexpr int dtypeCount = 10;

template <class To, class From> X_INLINE To bitCast(From value) { return __builtin_bit_cast(To, value); }

/// A byte, so that no bit pattern in a tensor is undefined behaviour.
enum class Bool : uint8_t {};
enum class Float16 : uint16_t {};
enum class BFloat16 : uint16_t {};

X_INLINE float widen(BFloat16 value) { return bitCast<float>(uint32_t(value) << 16); }

X_INLINE float widen(Float16 value) {
  const uint32_t magnitude = uint32_t(value) & 0x7fff, sign = (uint32_t(value) & 0x8000) << 16;
  // The product moves the exponent's bias, and normalises subnormal values too.
  const uint32_t finite = bitCast<uint32_t>(bitCast<float>(magnitude << 13) * 0x1p112f);
  return bitCast<float>(sign | (magnitude >= 0x7c00 ? 0x7f800000 | magnitude << 13 : finite));
}

X_INLINE BFloat16 roundToBFloat16(float value) {
  const uint32_t bits = bitCast<uint32_t>(value);
  return BFloat16(value != value ? 0x7fc0 : (bits + 0x7fff + (bits >> 16 & 1)) >> 16);
}

X_INLINE Float16 roundToFloat16(float value) {
  const uint32_t bits = bitCast<uint32_t>(value), magnitude = bits & 0x7fffffff;
  const uint32_t normal = (magnitude - (112u << 23) + 0xfff + (magnitude >> 13 & 1)) >> 13;
  // Beside 0.5, a float's last place is the spacing of the subnormal halves.
  const uint32_t subnormal = bitCast<uint32_t>(bitCast<float>(magnitude) + 0.5f) - bitCast<uint32_t>(0.5f);
  const uint32_t finite = magnitude < 113u << 23 ? subnormal : normal < 0x7c00 ? normal : 0x7c00;
  return Float16((bits >> 16 & 0x8000) | (magnitude > 0x7f800000 ? 0x7e00 : finite));
}

template <class T> inline constexpr bool isHalf = std::is_same_v<T, Float16> || std::is_same_v<T, BFloat16>;

/// Converts as PyTorch does: floats truncate, integers wrap, and all but zero is true.
template <class To, class From> X_INLINE To convert(From value) {
  if constexpr (std::is_same_v<To, From>) return value;
  else if constexpr (std::is_same_v<From, Bool>) return convert<To>(uint8_t(uint8_t(value) != 0));
  else if constexpr (isHalf<From>) return convert<To>(widen(value));
  else if constexpr (std::is_same_v<To, Bool>) return Bool(value != From(0));
  else if constexpr (std::is_same_v<To, Float16>) return roundToFloat16(float(value));
  else if constexpr (std::is_same_v<To, BFloat16>) return roundToBFloat16(float(value));
  else if constexpr (std::is_integral_v<To> && std::is_floating_point_v<From>)
    return To(int64_t(value > From(-0x1p63) && value < From(0x1p63) ? value : From(-0x1p63)));
  else return To(value);
}

/// What arithmetic on a stored type is done in.
template <class T>
using Arithmetic = std::conditional_t<isHalf<T>, float, std::conditional_t<std::is_same_v<T, Bool>, uint8_t, T>>;

template <class T> constexpr DType dtypeOf() {
  if constexpr (std::is_same_v<T, Bool>) return DType::Bool;
  else if constexpr (std::is_same_v<T, uint8_t>) return DType::UInt8;
  else if constexpr (std::is_same_v<T, int8_t>) return DType::Int8;
  else if constexpr (std::is_same_v<T, int16_t>) return DType::Int16;
  else if constexpr (std::is_same_v<T, int32_t>) return DType::Int32;
  else if constexpr (std::is_same_v<T, int64_t>) return DType::Int64;
  else if constexpr (std::is_same_v<T, Float16>) return DType::Float16;
  else if constexpr (std::is_same_v<T, BFloat16>) return DType::BFloat16;
  else if constexpr (std::is_same_v<T, float>) return DType::Float32;
  else {
    static_assert(std::is_same_v<T, double>, "not an element type");
    return DType::Float64;
  }
}

/// One hexadecimal digit for each dtype, from the right.
constexpr int64_t sizeOf(DType dtype) { return 0x8422842111 >> 4 * int(dtype) & 15; }

const char* nameOf(DType dtype);

} // namespace x
