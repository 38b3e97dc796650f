// Builds a kernel map: for each site and each offset, the row of their sum in a table of coordinates, if it has one.
#pragma once

#include "contracts/contract.h"

namespace x {

/// Every site plus every offset. A site has `words` masks, with a bit for each such candidate that may be in the table.
template <class Table> struct NeighborCandidates {
  NeighborCandidates(const View& candidates, const View& keys, const View& slots, const View& filter,
                     const View& sitesView, const View& offsetsView)
      : table(keys, slots, filter),
        siteCount(sitesView.size(0)),
        tapCount(offsetsView.size(0)),
        words(ceilDiv(tapCount, 32)),
        sites(sitesView.dense<int32_t>({siteCount, table.width})),
        offsets(offsetsView.dense<int32_t>({tapCount, table.width})),
        masks(reinterpret_cast<const uint32_t*>(candidates.dense<int32_t>({siteCount, words}))) {
    require(siteCount <= INT32_MAX && tapCount <= INT32_MAX, "too many sites or taps");
  }

  const Table table;
  const int64_t siteCount, tapCount, words;
  const int32_t *const sites, *const offsets;
  const uint32_t* const masks;
};

/// Marks the neighbors that pass the table's filter, and returns their number.
template <class Device>
int64_t screenNeighbors(const Output& candidates, const View& keys, const View& slots, const View& filter,
                        const View& sites, const View& tapOffsets) {
  const typename Device::Search search(candidates, keys, slots, filter, sites, tapOffsets);
  return Device::screen(reinterpret_cast<uint32_t*>(candidates.dense<int32_t>()), search);
}

/// Lists the marked neighbors that exist, as compressed rows with a tap for each entry, and returns their number.
template <class Device>
int64_t resolveNeighbors(const Output& offsets, const Output& indices, const Output& taps, const View& candidates,
                         const View& keys, const View& slots, const View& filter, const View& sites,
                         const View& tapOffsets) {
  const typename Device::Search search(candidates, keys, slots, filter, sites, tapOffsets);
  return Device::resolve(offsets.flat<int32_t>(search.siteCount + 1), indices, taps, search);
}

template <class Device> void addNeighborKernels(Registry& kernels) {
  kernels.add<screenNeighbors<Device>>("screenNeighbors");
  kernels.add<resolveNeighbors<Device>>("resolveNeighbors");
}

} // namespace x
