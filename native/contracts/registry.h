// How a C++ function becomes a kernel that TypeScript can call by name.
#pragma once

#include <vector>

#include "contracts/signature.h"

namespace x {

using Kernel = double (*)(Arguments&);

namespace detail {

template <class Call> [[gnu::always_inline]] inline double decode(Arguments& arguments, Call call) {
  require(arguments.atEnd(), "too many arguments");
  if constexpr (std::is_void_v<decltype(call())>) return call(), 0;
  else return double(call());
}

template <class First, class... Rest, class Call>
[[gnu::always_inline]] inline double decode(Arguments& arguments, Call call) {
  std::remove_cvref_t<First> first;
  arguments.read(first);
  return decode<Rest...>(arguments, [&](auto&... rest) { return call(first, rest...); });
}

template <class Result, class... Parameters>
[[gnu::always_inline]] inline double callWith(Arguments& arguments, Result (*function)(Parameters...)) {
  return decode<Parameters...>(arguments, function);
}

} // namespace detail

class Registry {
public:
  struct Entry {
    const char* name;
    Signature signature;
    Kernel kernel;
  };

  /// Adds a function whose parameters are types that `Arguments` can read, and that returns a number or nothing.
  template <auto function> void add(const char* name) {
    addEntry(name, signatureOf(function), [](Arguments& arguments) { return detail::callWith(arguments, function); });
  }

  /// Adds an element-wise kernel, which reads its arguments with `readElementCall`.
  template <int arity> void addElementKernel(const char* name, Kernel kernel) {
    addEntry(name, elementSignature<arity>(), kernel);
  }

  std::vector<Entry> entries;

private:
  void addEntry(const char* name, Signature signature, Kernel kernel);
};

} // namespace x

/// Opens the block in which a file adds its kernels. CMake finds it: one a file, at the start of a line.
#define X_KERNELS(group) void addKernels_##group(::x::Registry& kernels)
