// Many reductions whose terms lie anywhere, each by a team of threads in one block. Their order is fixed.
#pragma once

#include <bit>

#include "kernels/reduction/sums.h"

namespace x::gpu {

/// Both are powers of two, and their product is at most a block.
struct Teams {
  int size;
  /// This many teams have their threads interleaved, because they read elements that lie side by side.
  int interleaved;
};

/// For reductions of about `length` terms, of which `adjacent` consecutive ones read consecutive elements.
inline Teams teamsFor(int64_t length, int64_t adjacent) {
  const auto powerFor = [](int64_t wanted, int most) {
    return int(std::bit_ceil(uint64_t(smaller(larger(wanted, 1), most))));
  };
  // Eight floats are the least that is fetched from memory.
  const int interleaved = powerFor(adjacent, 8);
  return {powerFor(length / 8, blockThreads / interleaved), interleaved};
}

// Without the second bound, the compiler spills registers on some GPUs to fit more blocks.
template <class Value, class Combine, class Share, class Finish>
__global__ void __launch_bounds__(blockThreads, 2)
    teamKernel(int64_t count, Teams teams, const __grid_constant__ Share share, const __grid_constant__ Finish finish) {
  __shared__ Value values[blockThreads];
  const int thread = threadIdx.x, perBlock = blockThreads / teams.size;
  const int member = thread / teams.interleaved % teams.size;
  const int team = thread / (teams.interleaved * teams.size) * teams.interleaved + thread % teams.interleaved;
  for (int64_t first = int64_t(blockIdx.x) * perBlock; first < count; first += int64_t(gridDim.x) * perBlock) {
    const int64_t item = first + team;
    Value value = {};
    if (item < count) value = share(item, member);
    for (int half = teams.size / 2; half > 0; half /= 2) {
      if (member >= half && member < 2 * half) values[thread] = value;
      __syncthreads();
      if (member < half) value = Combine()(value, values[thread + half * teams.interleaved]);
    }
    if (member == 0 && item < count) finish(item, value);
    // The next round writes the same slots.
    if (teams.size > 1) __syncthreads();
  }
}

/// For each item below `count`, combines `share(item, member)` over a team, and calls `finish(item, value)` once.
template <class Value, class Combine = Plus, class Share, class Finish>
void reduceInTeams(int64_t count, Teams teams, Share share, Finish finish) {
  if (count <= 0) return;
  launch(teamKernel<Value, Combine, Share, Finish>, blocksFor(ceilDiv(count, blockThreads / teams.size)), blockThreads,
         count, teams, share, finish);
}

} // namespace x::gpu
