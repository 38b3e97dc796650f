// A stable counting sort. Each thread takes a run of entries and has a counter for each tap, so none needs atomics.
#include "kernels/sparse/tap_groups.h"

#include "kernels/reduction/cub_calls.h"

namespace x::gpu {
namespace {

void sortByTap(const TapSegments groups, const int32_t* taps, int64_t tapCount, int64_t first, int64_t count) {
  const Guard guard;
  const int64_t runs = groups.runs, counters = tapCount * runs + 1;
  setBytes(groups.starts, 0, counters * sizeof(int64_t));
  // An entry with a bad tap goes with the first.
  const auto counterOf = [=] __device__(int64_t entry, int64_t run) {
    return groups.starts + (guard.inRange(taps[entry], tapCount) ? taps[entry] : 0) * runs + run;
  };
  forEach(runs, [=] __device__(int64_t run) {
    const int64_t begin = first + count * run / runs, end = first + count * (run + 1) / runs;
    X_ROLLED for (int64_t entry = begin; entry < end; ++entry) * counterOf(entry, run) += 1;
  });
  prefixSum(groups.starts, groups.starts, counters);
  // Placing from the back turns each end into a start.
  forEach(runs, [=] __device__(int64_t run) {
    const int64_t begin = first + count * run / runs, end = first + count * (run + 1) / runs;
    X_ROLLED for (int64_t entry = end - 1; entry >= begin; --entry) {
      groups.pairs[--*counterOf(entry, run)].entry = int32_t(entry);
    }
  });
}

void describe(const TapSegments groups, const DevicePattern map, int64_t tapCount, int64_t count) {
  forEach(count, [=] __device__(int64_t index) {
    SitePair& pair = groups.pairs[index];
    pair.input = int32_t(map.column(pair.entry));
    pair.output = int32_t(map.rowOf(pair.entry));
  });
  forEach(groups.count, [=] __device__(int64_t segment) {
    const int64_t tap = partitionPoint(tapCount, [&](int64_t at) { return groups.firstSegment(at + 1) <= segment; });
    const int64_t end = groups.firstPair(tap + 1);
    const int64_t begin = smaller(end, groups.firstPair(tap) + (segment - groups.firstSegment(tap)) * groups.length);
    groups.segments[segment] = {int32_t(tap), int32_t(begin), int32_t(smaller(groups.length, end - begin))};
  });
}

} // namespace

// A run is no shorter than its list of counters, so those take about as much room as the entries.
TapGroups::TapGroups(const DevicePattern& map, const int32_t* taps, int64_t tapCount, int64_t first, int64_t count,
                     int64_t length)
    : runs(larger(1, count / larger(64, tapCount))),
      pairs(count),
      segments(count / length + tapCount),
      starts(tapCount * runs + 1),
      view{pairs.data(), segments.data(), starts.data(), runs, length, count / length + tapCount} {
  require(tapCount >= (count > 0) && tapCount <= INT32_MAX, "cannot sort ", count, " pairs by ", tapCount, " taps");
  sortByTap(view, taps, tapCount, first, count);
  describe(view, map, tapCount, count);
}

} // namespace x::gpu
