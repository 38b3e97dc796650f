#include "contracts/error.h"

#include <stdexcept>
#include <string>

namespace x {

const char* nameOf(DType dtype) {
  static constexpr const char* names[dtypeCount] = {"bool",  "uint8",   "int8",     "int16",   "int32",
                                                    "int64", "float16", "bfloat16", "float32", "float64"};
  return names[int(dtype)];
}

void fail(std::initializer_list<MessagePart> message) {
  std::string text;
  for (const MessagePart& part : message) text += part.text ? part.text : std::to_string(part.number);
  throw std::invalid_argument(text);
}

} // namespace x
