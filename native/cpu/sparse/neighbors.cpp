// The search for a kernel map, in two passes: a filter without branches, and then the table in batches.
#include <cstring>
#include <numeric>
#include <utility>

#include "contracts/sparse/neighbors.h"
#include "cpu/sparse/coordinate_table.h"
#include "runtime/parallel.h"

namespace x {
namespace {

class NeighborSearch : public NeighborCandidates<CoordinateTable> {
public:
  template <class... Views>
  explicit NeighborSearch(const Views&... views) : NeighborCandidates(views...), tapCodes(tapCount) {
    for (int64_t tap = 0; tap < tapCount; ++tap) tapCodes[tap] = table.code(offsets + tap * table.width);
  }

  /// Sets the bits of a site's candidates, with no branch that depends on the data.
  void screen(uint32_t* results, int64_t site) const {
    const uint64_t code = table.code(sites + site * table.width);
    for (int64_t word = 0; word < words; ++word) {
      uint32_t mask = 0;
      for (int64_t tap = smaller(tapCount, 32 * word + 32) - 1; tap >= 32 * word; --tap) {
        mask = 2 * mask + table.mayHold(table.hash(code + tapCodes[tap]));
      }
      results[site * words + word] = mask;
    }
  }

  int64_t countCandidates(int64_t first, int64_t last) const {
    int64_t count = 0;
    for (int64_t word = first * words; word < last * words; ++word) count += std::popcount(masks[word]);
    return count;
  }

  /// Calls `visit(site, tap, row)` for each candidate of these sites in order, with a row of -1 if it does not exist.
  /// A batch goes through each step of the search together, so that its cache misses overlap.
  template <class Visit> X_INLINE void resolve(int64_t first, int64_t last, Visit visit) const {
    Candidate batch[batchSize + 32];
    int count = 0;
    for (int64_t site = first; site < last; ++site) {
      const uint64_t code = table.code(sites + site * table.width);
      for (int64_t word = 0; word < words; ++word) {
        for (uint32_t mask = masks[site * words + word]; mask != 0; mask &= mask - 1) {
          const int64_t tap = 32 * word + std::countr_zero(mask);
          requireIndex(tap, tapCount);
          const uint64_t hash = table.hash(code + tapCodes[tap]);
          table.prefetchSlot(table.home(hash));
          batch[count++] = {hash, table.home(hash), int32_t(site), int32_t(tap)};
        }
        if (count >= batchSize) finish(batch, std::exchange(count, 0), visit);
      }
    }
    finish(batch, count, visit);
  }

private:
  static constexpr int batchSize = 128;

  struct Candidate {
    uint64_t hash;
    int64_t slot;
    int32_t site, tap;
  };

  template <class Visit> X_INLINE void finish(Candidate* batch, int count, Visit& visit) const {
    for (int at = 0; at < count; ++at) batch[at].slot = table.skipOthers(batch[at].hash, batch[at].slot);
    for (int at = 0; at < count; ++at) {
      const auto [hash, slot, site, tap] = batch[at];
      const int32_t *position = sites + site * table.width, *offset = offsets + tap * table.width;
      // A sum beyond int32 equals no key.
      visit(site, tap, table.find(hash, slot, [&](int64_t axis) { return int64_t(position[axis]) + offset[axis]; }));
    }
  }

  const Scratch<uint64_t> tapCodes;
};

struct Cpu {
  using Search = NeighborSearch;

  static int64_t screen(uint32_t* masks, const Search& search) {
    parallelFor(search.siteCount, 2 * search.tapCount, [&](int64_t first, int64_t last) {
      for (int64_t site = first; site < last; ++site) search.screen(masks, site);
    });
    return search.countCandidates(0, search.siteCount);
  }

  static int64_t resolve(int32_t* offsets, const Output& indicesView, const Output& tapsView, const Search& search) {
    constexpr int64_t blockSites = 1024;
    const int64_t blocks = ceilDiv(search.siteCount, blockSites);
    const auto firstSite = [&](int64_t block) { return smaller(block * blockSites, search.siteCount); };
    const Scratch<int64_t> starts(blocks + 1, 0), ends(blocks);
    for (int64_t block = 0; block < blocks; ++block) {
      starts[block + 1] = starts[block] + search.countCandidates(firstSite(block), firstSite(block + 1));
    }
    int32_t *indices = indicesView.flat<int32_t>(starts[blocks]), *taps = tapsView.flat<int32_t>(starts[blocks]);
    std::fill_n(offsets, search.siteCount + 1, 0);

    // Each block writes where its candidates would start. The gaps that false ones leave are closed afterwards.
    parallelTasks(blocks, [&](int64_t block) {
      const int64_t limit = starts[block + 1];
      int64_t next = starts[block];
      search.resolve(firstSite(block), firstSite(block + 1), [&](int32_t site, int32_t tap, int32_t row) {
        requireIndex(next, limit);
        indices[next] = row;
        taps[next] = tap;
        next += row != -1;
        offsets[site + 1] += row != -1;
      });
      ends[block] = next;
    });

    int64_t total = 0;
    for (int64_t block = 0; block < blocks; ++block) {
      const int64_t start = starts[block], count = ends[block] - start;
      if (count == 0) continue;
      for (int32_t* list : {indices, taps}) std::memmove(list + total, list + start, count * sizeof(int32_t));
      total += count;
    }
    std::partial_sum(offsets, offsets + search.siteCount + 1, offsets);
    return total;
  }
};

} // namespace

X_KERNELS(sparseNeighbors) { addNeighborKernels<Cpu>(kernels); }

} // namespace x
