#include "runtime/plan.h"

#include <new>

namespace x {

bool runPlan(const Registry& kernels, std::span<const double> calls, std::span<const Block> blocks,
             const std::atomic<bool>* isCancelled) {
  while (!calls.empty()) {
    if (isCancelled && *isCancelled) return false;
    require(calls.size() >= 2 && calls[1] >= 2 && calls[1] <= double(calls.size()), "a plan's last call is cut off");
    require(calls[0] >= 0 && calls[0] < double(kernels.entries.size()), "a plan names no such kernel");
    const Registry::Entry& entry = kernels.entries[size_t(calls[0])];
    const size_t length = size_t(calls[1]);
    try {
      Arguments arguments(calls.subspan(2, length - 2), blocks);
      if (entry.kernel(arguments) != 0) return false;
    } catch (const std::bad_alloc&) {
      fail({entry.name, ": out of memory"});
    } catch (const std::exception& error) {
      fail({entry.name, ": ", error.what()});
    }
    calls = calls.subspan(length);
  }
  return true;
}

} // namespace x
