// Loops on the thread pool. Cut work by its size and never by the thread count wherever the cut could change a result.
#pragma once

#include "contracts/view.h"

namespace x {

/// About how many cheap element operations pay for handing work to another thread.
inline constexpr int64_t taskWork = 32768;

/// The threads that a loop started here would use: 1 inside another loop.
int availableThreads();

void runTasks(int64_t count, void (*task)(const void* context, int64_t index), const void* context);

/// Calls `body(index)` for each index below `count`, in any order. An exception is passed on to the caller.
template <class Body> void parallelTasks(int64_t count, const Body& body) {
  runTasks(
      count, [](const void* context, int64_t index) { (*static_cast<const Body*>(context))(index); }, &body);
}

/// Calls `body(begin, end)` for ranges that cover [0, count), where one item costs about `itemWork` operations.
/// The ranges depend only on the arguments, and small work stays on the calling thread.
template <class Body> void parallelFor(int64_t count, int64_t itemWork, const Body& body) {
  if (count <= 0) return;
  const int64_t grain = larger(1, taskWork / larger(1, itemWork));
  const int64_t length = ceilDiv(count, smaller(larger(1, count / grain), 256));
  parallelTasks(ceilDiv(count, length),
                [&](int64_t task) { body(task * length, smaller(count, (task + 1) * length)); });
}

/// `parallelFor` in a few long ranges, for a body with a costly start. These ranges do follow the thread count.
template <class Body> void parallelForCoarse(int64_t count, int64_t itemWork, const Body& body) {
  const int64_t work = smaller(count, 1 << 20) * smaller(itemWork, taskWork), threads = availableThreads();
  const int64_t ranges = smaller(count, threads == 1 ? 1 : smaller(larger(1, work / taskWork), 8 * threads));
  parallelTasks(ranges, [&](int64_t range) { body(count * range / ranges, count * (range + 1) / ranges); });
}

} // namespace x
