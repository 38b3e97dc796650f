// A plan is a list of kernel calls, each encoded as for a single call, whose handles are places in a list of blocks.
#pragma once

#include <atomic>

#include "contracts/registry.h"

namespace x {

/// Runs the calls in order, and returns whether it reached the end. It stops after a kernel that counted something,
/// since what follows then depends on the count, and before the next call once `isCancelled` is set.
bool runPlan(const Registry& kernels, std::span<const double> calls, std::span<const Block> blocks,
             const std::atomic<bool>* isCancelled = nullptr);

} // namespace x
