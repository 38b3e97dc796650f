#include "runtime/faults.h"

#include <string_view>

#include "contracts/error.h"

namespace x::gpu {
namespace {

void fillIn(std::string& text, std::string_view placeholder, int64_t number) {
  const size_t at = text.find(placeholder);
  if (at != std::string::npos) text.replace(at, placeholder.size(), std::to_string(number));
}

} // namespace

Faults::Faults(cudaStream_t stream) : stream(stream) {
  void* mapped = nullptr;
  check(cudaHostGetDevicePointer(&mapped, record.get(), 0), "map host memory");
  onDevice = static_cast<Fault*>(mapped);
  clear();
}

std::optional<std::string> Faults::peek() const {
  const Fault& fault = *static_cast<const Fault*>(record.get());
  if (!fault.message) return std::nullopt;
  std::string text = fault.message;
  fillIn(text, "{value}", fault.value);
  fillIn(text, "{size}", fault.size);
  return fault.kernel ? std::string(fault.kernel) + ": " + text : text;
}

void Faults::clear() {
  *static_cast<Fault*>(record.get()) = {};
  check(cudaMemsetAsync(claim.get(), 0, sizeof(int), stream), "fill memory");
}

int64_t Faults::addMessage(std::string text) {
  messages.push_back(std::move(text));
  return int64_t(messages.size()) - 1;
}

const char* Faults::message(int64_t number) const {
  requireIndex(number, int64_t(messages.size()));
  return messages[size_t(number)].c_str();
}

} // namespace x::gpu
