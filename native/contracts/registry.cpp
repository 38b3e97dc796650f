#include "contracts/registry.h"

#include <cstring>

namespace x {

void Registry::addEntry(const char* name, Signature signature, Kernel kernel) {
  for (const Entry& entry : entries) require(std::strcmp(entry.name, name) != 0, "two kernels are named ", name);
  entries.push_back({name, signature, kernel});
}

} // namespace x
