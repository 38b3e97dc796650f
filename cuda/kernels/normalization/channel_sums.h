// Sums over all but the middle of a [batch, channels, area] array, as the normalisations need them.
#pragma once

#include "kernels/reduction/teams.h"

namespace x::gpu {

/// Each channel's batch × area elements are cut into `parts`, which are summed apart.
struct ChannelParts {
  int64_t batch, channels, area, parts;
};

/// Sums the pairs `terms(offset, sample, channel)`, and calls `finish(part, channel, sums)`.
template <class T, class Terms, class Finish> void sumChannels(const ChannelParts cut, Terms terms, Finish finish) {
  const int64_t length = cut.batch * cut.area;
  const Teams teams = teamsFor(length / cut.parts, cut.area < 8 ? cut.channels : 1);
  reduceInTeams<SumPair<T>>(
      cut.parts * cut.channels, teams,
      [=] __device__(int64_t item, int member) {
        const int64_t part = item / cut.channels, channel = item % cut.channels;
        const int64_t begin = length * part / cut.parts, end = length * (part + 1) / cut.parts;
        return sumRange<SumPair<T>>(begin + member, end, teams.size, [&](int64_t index) {
          const int64_t sample = index / cut.area;
          return terms((sample * cut.channels + channel) * cut.area + index % cut.area, sample, channel);
        });
      },
      [=] __device__(int64_t item, SumPair<T> sums) { finish(item / cut.channels, item % cut.channels, sums); });
}

} // namespace x::gpu
