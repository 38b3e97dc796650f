// How a kernel refuses its arguments. The binding turns the exception into a RangeError that names the kernel.
#pragma once

#include <initializer_list>

#include "contracts/dtype.h"

namespace x {

/// A piece of a message: text, a whole number or a dtype.
struct MessagePart {
  MessagePart(const char* text) : text(text) {}
  MessagePart(DType dtype) : text(nameOf(dtype)) {}
  template <class T>
  requires std::is_integral_v<T> MessagePart(T number) : number(int64_t(number)) {}

  const char* text = nullptr;
  int64_t number = 0;
};

[[noreturn, gnu::cold]] void fail(std::initializer_list<MessagePart> message);

/// Throws unless `condition` holds: `require(n > 0, "expected rows, got ", n)`.
template <class... Parts> [[gnu::always_inline]] inline void require(bool condition, Parts... message) {
  if (!condition) [[unlikely]]
    fail({message...});
}

/// Throws unless 0 <= index < size.
[[gnu::always_inline]] inline void requireIndex(int64_t index, int64_t size) {
  require(uint64_t(index) < uint64_t(size), "index ", index, " is out of range for size ", size);
}

} // namespace x
