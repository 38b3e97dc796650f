#include "contracts/registry.h"

#include <cstring>

namespace x {

void Registry::add(const char* name, Kernel kernel) {
  for (const Entry& entry : entries) require(std::strcmp(entry.name, name) != 0, "two kernels are named ", name);
  entries.push_back({name, kernel});
}

} // namespace x
