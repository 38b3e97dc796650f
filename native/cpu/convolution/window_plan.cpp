#include "cpu/convolution/window_plan.h"

#include <algorithm>
#include <numeric>

namespace x {
namespace {

constexpr int64_t cacheBytes = 320 << 10;
/// With fewer positions at a time, the register tiles spend their time starting and ending.
constexpr int64_t ampleLength = 256;

/// One dimension of the staged planes.
struct Axis {
  /// The input coordinate of each phase's first element.
  std::vector<int64_t> phaseStarts;
  std::vector<WindowPlan::Tap> taps;
  int64_t halo = 0;
};

int64_t sharedHalo(const Window& window, int dim) {
  return (window.taps[dim] - 1) * window.dilation[dim] / window.stride[dim];
}

int64_t sharedPhases(const Window& window, int dim) {
  return smaller(window.taps[dim], window.stride[dim] / std::gcd(window.stride[dim], window.dilation[dim]));
}

/// Taps share a phase unless the dimension is among the last `unrolled`, or they lie very far apart.
bool sharesPhases(const Window& window, int dim, int unrolled) {
  return dim < window.rank - unrolled && sharedHalo(window, dim) <= window.taps[dim] * window.output[dim];
}

/// A rough count of the cycles that one channel of one image takes.
double costOf(const Window& window, const Workload& work, int unrolled) {
  double positions = 1, rows = 1, length = 1;
  bool hasGaps = false;
  for (int dim = 0; dim < window.rank; ++dim) {
    const bool isShared = sharesPhases(window, dim, unrolled);
    const double extent = double(window.output[dim] + (isShared ? sharedHalo(window, dim) : 0));
    positions *= dim == 0 && window.outputPlane >= ampleLength ? double(window.output[0]) : extent;
    rows *= length * double(isShared ? sharedPhases(window, dim) : window.taps[dim]);
    length = extent;
    hasGaps |= dim > 0 && extent > double(window.output[dim]);
  }
  // With gaps between its rows, the output is staged too.
  if (hasGaps)
    rows += double(work.filters) / double(work.channels) * double(window.outputPlane / window.output[window.rank - 1]);
  const double lanes = double(work.vectorLanes);
  return double(work.filters) * double(window.tapCount) * positions / (2 * lanes) + rows * (6 + 3 * length / lanes);
}

Axis axisOf(const Window& window, int dim, bool isShared) {
  Axis axis;
  const int64_t phases = isShared ? sharedPhases(window, dim) : window.taps[dim];
  for (int64_t tap = 0; tap < window.taps[dim]; ++tap) {
    const int64_t reach = tap * window.dilation[dim], shift = isShared ? reach / window.stride[dim] : 0;
    if (tap < phases) axis.phaseStarts.push_back(reach - shift * window.stride[dim] - window.padding[dim]);
    axis.taps.push_back({tap % phases, shift});
    axis.halo = shift;
  }
  return axis;
}

/// The part of a staged plane that lies inside a tensor's channel, along one dimension.
struct Overlap {
  int64_t count, tensorOffset, tensorStride, stagedOffset, stagedStride;
};

void addRuns(std::vector<WindowPlan::Run>& runs, const Overlap* box, int rank, int64_t tensor, int64_t staged) {
  for (int dim = 0; dim < rank; ++dim)
    if (box[dim].count <= 0) return;
  tensor += box->tensorOffset;
  staged += box->stagedOffset;
  if (rank == 1) return runs.push_back({tensor, staged, 1, box->count});
  if (rank == 2)
    return runs.push_back({tensor + box[1].tensorOffset, staged + box[1].stagedOffset, box->count, box[1].count});
  for (int64_t index = 0; index < box->count; ++index)
    addRuns(runs, box + 1, rank - 1, tensor + index * box->tensorStride, staged + index * box->stagedStride);
}

WindowPlan::Band bandOf(const WindowPlan& plan, const Window& window, const Axis* axes, const int64_t* pitches,
                        int64_t firstRow, int64_t rows) {
  WindowPlan::Band band = {{}, {}, 1};
  Overlap box[maxDims];
  int64_t tensorStride = 1;
  for (int dim = window.rank - 1; dim >= 0; tensorStride *= window.output[dim--]) {
    box[dim] = {dim == 0 ? rows : window.output[dim], dim == 0 ? firstRow * tensorStride : 0, tensorStride, 0,
                pitches[dim]};
    band.span += (box[dim].count - 1) * pitches[dim];
  }
  addRuns(band.outputRuns, box, window.rank, 0, 0);
  for (int64_t phase = 0; phase < plan.phaseCount; ++phase) {
    int64_t rest = phase;
    tensorStride = 1;
    for (int dim = window.rank - 1; dim >= 0; tensorStride *= window.input[dim--]) {
      const int64_t phases = int64_t(axes[dim].phaseStarts.size()), stride = window.stride[dim];
      const int64_t start = axes[dim].phaseStarts[rest % phases] + (dim == 0 ? firstRow * stride : 0);
      const int64_t extent = (dim == 0 ? rows : window.output[dim]) + axes[dim].halo;
      const int64_t begin = ceilDiv(larger(-start, 0), stride);
      const int64_t end = smaller(extent, ceilDiv(larger(window.input[dim] - start, 0), stride));
      box[dim] = {end - begin, (start + begin * stride) * tensorStride, stride * tensorStride, begin * pitches[dim],
                  pitches[dim]};
      rest /= phases;
    }
    addRuns(band.inputRuns, box, window.rank, 0, phase * plan.phaseStride);
  }
  return band;
}

} // namespace

WindowPlan::WindowPlan(const Window& window, const Workload& work) {
  const int last = window.rank - 1;
  int unrolled = 0;
  for (int option = 1; option <= window.rank; ++option)
    if (costOf(window, work, option) < costOf(window, work, unrolled)) unrolled = option;

  Axis axes[maxDims];
  int64_t pitches[maxDims];
  phaseCount = 1;
  for (int dim = last; dim >= 0; --dim) {
    axes[dim] = axisOf(window, dim, sharesPhases(window, dim, unrolled));
    pitches[dim] = dim == last ? 1 : pitches[dim + 1] * (window.output[dim + 1] + axes[dim + 1].halo);
    phaseCount *= int64_t(axes[dim].phaseStarts.size());
  }
  taps.reserve(size_t(window.tapCount));
  for (int64_t index = 0; index < window.tapCount; ++index) {
    Tap tap = {0, 0};
    int64_t rest = index, phases = 1;
    for (int dim = last; dim >= 0; rest /= window.taps[dim--]) {
      const Tap& own = axes[dim].taps[rest % window.taps[dim]];
      tap = {tap.phase + own.phase * phases, tap.shift + own.shift * pitches[dim]};
      phases *= int64_t(axes[dim].phaseStarts.size());
    }
    taps.push_back(tap);
  }
  maxShift = taps.back().shift;

  // Bands fit the cache, and give the threads something to share when there are few images.
  const int64_t rows = window.output[0], halo = axes[0].halo;
  const int64_t rowsInCache =
      cacheBytes / ((work.channels * phaseCount + work.filters) * pitches[0] * work.elementBytes);
  const int64_t fewestRows = larger(2 * halo, ceilDiv(ampleLength, pitches[0]));
  const int64_t wantedRows = smaller(rowsInCache - halo, ceilDiv(rows, ceilDiv(8, work.images * work.groups)));
  const int64_t bandRows = ceilDiv(rows, ceilDiv(rows, larger(wantedRows, fewestRows)));
  imageStride = (bandRows + halo) * pitches[0];
  const bool isSmall = bandRows == rows && window.outputPlane < ampleLength;
  const int64_t wantedImages = smaller(ceilDiv(2 * ampleLength, imageStride),
                                       larger(rowsInCache / (rows + halo), ceilDiv(ampleLength / 2, imageStride)));
  imagesAtOnce = isSmall ? smaller(wantedImages, ceilDiv(work.images, work.groups > 1 ? 1 : 2)) : 1;
  phaseStride = spreadStride(imagesAtOnce * imageStride);
  channelStride = spreadStride(phaseCount * phaseStride);

  rowStride = pitches[larger(last - 1, 0)];
  input = {window.inputPlane, window.stride[int(larger(last - 1, 0))] * window.input[last], window.stride[last]};
  output = {window.outputPlane, window.output[last], 1};
  isOutputDirect = imagesAtOnce == 1 && pitches[0] * rows == window.outputPlane;
  isInputDirect = isOutputDirect && window.tapCount == 1;
  for (int dim = 0; dim <= last; ++dim)
    isInputDirect &= window.stride[dim] == 1 && window.padding[dim] == 0 && window.input[dim] == window.output[dim];
  for (int64_t first = 0; first < rows; first += bandRows)
    bands.push_back(bandOf(*this, window, axes, pitches, first, smaller(bandRows, rows - first)));
}

} // namespace x
