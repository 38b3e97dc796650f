#include "cpu/convolution/staging.h"

#include "cpu/elementwise/convert.h"

namespace x::X_ISA {
namespace {

struct Loop {
  int64_t count, tensorStride, stagedStride;
};

/// Calls `body(tensorOffset, stagedOffset, rows, length)` for grids that cover a run in some channels.
template <class Body>
X_INLINE void forGridsOf(const Staging& staging, const WindowPlan::Run& run, int64_t first, int64_t count, Body body) {
  Loop images = {staging.images, staging.tensorImageStride, staging.plan.imageStride};
  Loop channels = {count, staging.side.plane, staging.stagedChannelStride};
  Loop rows = {run.rows, staging.side.rowStride, staging.plan.rowStride};
  const int64_t tensorOffset = run.tensorOffset + first * channels.tensorStride;
  const int64_t stagedOffset = run.stagedOffset + first * channels.stagedStride;
  // A call for a few short rows would cost more than the copy.
  if (run.rows <= 4 && channels.count > rows.count) std::swap(rows, channels);
  if (run.rows <= 4 && images.count > rows.count) std::swap(rows, images);
  for (int64_t image = 0; image < images.count; ++image) {
    for (int64_t channel = 0; channel < channels.count; ++channel) {
      body(tensorOffset + image * images.tensorStride + channel * channels.tensorStride,
           stagedOffset + image * images.stagedStride + channel * channels.stagedStride, rows, run.length);
    }
  }
}

/// The same for every run and channel.
template <class Body> void forGrids(const Staging& staging, Body body) {
  // The phases of a stride share cache lines, so they take a few channels at a time.
  const bool isPhased = staging.side.step > 1 && staging.runs.size() > 1 && staging.runs[0].rows > 4;
  const int64_t step = isPhased ? ceilDiv(2048, staging.images * staging.side.plane) : staging.channels;
  for (int64_t first = 0; first < staging.channels; first += step)
    for (const WindowPlan::Run& run : staging.runs)
      forGridsOf(staging, run, first, smaller(step, staging.channels - first), body);
}

} // namespace

template <class T> void Staging::copyIn(T* staged, const T* tensor) const {
  forGrids(*this, [&](int64_t from, int64_t to, Loop rows, int64_t length) {
    moveGrid({staged + to, rows.stagedStride, 1}, {const_cast<T*>(tensor + from), rows.tensorStride, side.step},
             dtypeOf<T>(), rows.count, length);
  });
}

template <class T> void Staging::copyOut(T* tensor, const T* staged) const {
  forGrids(*this, [&](int64_t to, int64_t from, Loop rows, int64_t length) {
    moveGrid({tensor + to, rows.tensorStride, side.step}, {const_cast<T*>(staged + from), rows.stagedStride, 1},
             dtypeOf<T>(), rows.count, length);
  });
}

template <class T> void Staging::addOut(T* tensor, const T* staged) const {
  forGrids(*this, [&, step = side.step](int64_t to, int64_t from, Loop rows, int64_t length) {
    for (int64_t row = 0; row < rows.count; ++row) {
      T* sums = tensor + to + row * rows.tensorStride;
      const T* terms = staged + from + row * rows.stagedStride;
      if (step == 1) {
        forVectors<T>(length, [&](int64_t at, auto count) {
          storeFirst(sums + at, loadFirst(sums + at, count) + loadFirst(terms + at, count), count);
        });
      } else if (step == 2) {
        forVectors<T>(2 * length - 1, [&](int64_t at, int64_t count) {
          const Vec<T> spread = shuffle<zippedLane<lanes<T>, 0>>(loadFirst(terms + at / 2, (count + 1) / 2), Vec<T>{});
          storeFirst(sums + at, loadFirst(sums + at, count) + spread, count);
        });
      } else {
        for (int64_t index = 0; index < length; ++index) sums[index * step] += terms[index];
      }
    }
  });
}

template void Staging::copyIn(float*, const float*) const;
template void Staging::copyIn(double*, const double*) const;
template void Staging::copyIn(int32_t*, const int32_t*) const;
template void Staging::copyOut(float*, const float*) const;
template void Staging::copyOut(double*, const double*) const;
template void Staging::copyOut(int32_t*, const int32_t*) const;
template void Staging::addOut(float*, const float*) const;
template void Staging::addOut(double*, const double*) const;

} // namespace x::X_ISA
