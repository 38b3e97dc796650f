// Checks indices without handing their values to JavaScript, so that a plan can do it too.
#include "contracts/registry.h"

namespace x {
namespace {

/// How many of some contiguous int64 lie outside [low, high].
int64_t countOutliers(const View& values, double low, double high) {
  const int64_t* elements = values.dense<int64_t>();
  int64_t count = 0;
  for (int64_t index = 0, end = values.numel(); index < end; ++index)
    count += (double(elements[index]) < low) | (double(elements[index]) > high);
  return count;
}

} // namespace

X_KERNELS(outliers) { kernels.add<countOutliers>("countOutliers"); }

} // namespace x
