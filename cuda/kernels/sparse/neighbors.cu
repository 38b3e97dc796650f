// The search for a kernel map. A thread takes one word of a site's mask, which has a bit for each of 32 taps.
#include "contracts/sparse/neighbors.h"
#include "kernels/reduction/cub_calls.h"
#include "kernels/sparse/coordinate_table.h"

namespace x::gpu {
namespace {

/// A site plus an offset. A sum beyond int32 equals no key.
struct Neighbor {
  const int32_t *site, *offset;

  X_INLINE int64_t operator()(int64_t axis) const { return int64_t(site[axis]) + offset[axis]; }
};

struct NeighborSearch : NeighborCandidates<DeviceTable> {
  using NeighborCandidates::NeighborCandidates;

  /// Calls `visit(bit, tap, neighbor)` for each bit of `mask`, which belongs to `word`.
  template <class Visit> __device__ void forTaps(int64_t word, uint32_t mask, Visit visit) const {
    const int32_t* site = sites + word / words * table.width;
    int64_t tap = word % words * 32;
    X_ROLLED for (uint32_t bit = 1; mask != 0; mask &= ~bit, bit *= 2, ++tap) {
      if ((mask & bit) && table.guard.inRange(tap, tapCount))
        visit(bit, tap, Neighbor{site, offsets + tap * table.width});
    }
  }
};

struct Gpu {
  using Search = NeighborSearch;

  static int64_t screen(uint32_t* masks, const Search search) {
    const DeviceScratch<unsigned long long> scratch(1);
    unsigned long long* total = scratch.data();
    setBytes(total, 0, sizeof *total);
    forEach(search.siteCount * search.words, [=] __device__(int64_t word) {
      const int64_t taps = smaller(32, search.tapCount - word % search.words * 32);
      uint32_t mask = 0;
      unsigned long long count = 0;
      search.forTaps(word, ~0u >> (32 - taps), [&](uint32_t bit, int64_t, Neighbor neighbor) {
        if (search.table.mayHold(search.table.hashOf(neighbor))) mask |= bit, ++count;
      });
      masks[word] = mask;
      if (count > 0) atomicAdd(total, count);
    });
    return int64_t(valueOf(total));
  }

  static int64_t resolve(int32_t* offsets, const Output& indicesView, const Output& tapsView, const Search search) {
    const int64_t words = search.siteCount * search.words, room = indicesView.numel();
    int32_t *indices = indicesView.dense<int32_t>(), *taps = tapsView.flat<int32_t>(room);
    const DeviceScratch<int64_t> scratch(words + 1);
    int64_t* starts = scratch.data();
    // One search counts, and a second, once every word knows where its entries go, writes them.
    setBytes(starts, 0, sizeof *starts);
    forEach(words, [=] __device__(int64_t word) {
      int64_t count = 0;
      search.forTaps(word, search.masks[word],
                     [&](uint32_t, int64_t, Neighbor neighbor) { count += search.table.find(neighbor) >= 0; });
      starts[word + 1] = count;
    });
    prefixSum(starts, starts, words + 1);
    forEach(words, [=] __device__(int64_t word) {
      int64_t entry = starts[word];
      search.forTaps(word, search.masks[word], [&](uint32_t, int64_t tap, Neighbor neighbor) {
        const int64_t row = search.table.find(neighbor);
        if (row < 0 || !search.table.guard.inRange(entry, room)) return;
        indices[entry] = int32_t(row);
        taps[entry++] = int32_t(tap);
      });
    });
    forEach(search.siteCount + 1,
            [=] __device__(int64_t site) { offsets[site] = int32_t(starts[site * search.words]); });
    return valueOf(starts + words);
  }
};

} // namespace

X_KERNELS(sparseNeighbors) { addNeighborKernels<Gpu>(kernels); }

} // namespace x::gpu
