#include "cpu/convolution/direct.h"

#include "cpu/product/register_tile.h"
#include "runtime/parallel.h"
#include "runtime/scratch.h"

namespace x::X_ISA {
namespace {

/// Runs a tile over `rows` × `columns`. The columns of `b` are the outer loop, so that they stay in cache.
template <class T>
void sweep(const TileProduct<T>& first, int64_t rows, int64_t columns, Walk read = {}, Walk written = {}) {
  const int64_t strips = ceilDiv(rows, tileRows), vectors = ceilDiv(columns, lanes<T>);
  const int64_t height = rows / strips, taller = rows % strips;
  TileProduct<T> tile = first;
  Lookahead next(strips * ceilDiv(vectors, tileVectors), read, written);
  for (int64_t vector = 0, width; vector < vectors; vector += width) {
    // The last two tiles share what is left, so that neither is very narrow.
    width =
        vectors - vector < 2 * tileVectors && vectors - vector > tileVectors ? (vectors - vector + 1) / 2 : tileVectors;
    const int64_t column = vector * lanes<T>;
    tile.b = first.b + column;
    for (int64_t strip = 0, row = 0; strip < strips; row += height + (strip++ < taller)) {
      tile.a = first.a + row * first.aRowStride;
      tile.out = first.out + row * first.outStride + column;
      tile.rowBias = first.rowBias ? first.rowBias + row : nullptr;
      tile.upcoming = next.step();
      multiplyTile(tile, height + (strip < taller), smaller(width * lanes<T>, columns - column));
    }
  }
}

/// Adds `rows` × `columns` dot products, in pieces so short that a strip of `a` stays in cache.
template <class T> void sweepDots(const TileDots<T>& all, int64_t rows, int64_t columns, Walk first, Walk second) {
  constexpr int64_t step = 6144 / sizeof(T);
  const int64_t strips = ceilDiv(rows, dotRows);
  Lookahead next(ceilDiv(all.depth, step) * strips * ceilDiv(columns, dotColumns), first, second);
  for (int64_t at = 0; at < all.depth; at += step) {
    for (int64_t strip = 0; strip < strips; ++strip) {
      const int64_t row = partStart(rows, strips, strip), height = partStart(rows, strips, strip + 1) - row;
      for (int64_t column = 0; column < columns; column += dotColumns) {
        next.step().fetchAll();
        dotTile<T>({smaller(step, all.depth - at), all.a + row * all.aRowStride + at, all.aRowStride, all.b + at,
                    all.bOffsets + column, all.out + row * all.outStride + column, all.outStride, true},
                   height, smaller(dotColumns, columns - column));
      }
    }
  }
}

/// Into how many parts to cut `rows` so that `tasks` tasks become enough for the threads.
int64_t splitsFor(int64_t tasks, int64_t rows) {
  return larger(1, smaller(availableThreads() / tasks, rows / (2 * tileRows)));
}

} // namespace

template <class T> auto Convolution<T>::batchOf(int64_t group, int64_t index) const -> Batch {
  const int64_t image = index * plan.imagesAtOnce, slab = image * work.groups + group;
  return {group, smaller(plan.imagesAtOnce, work.images - image), slab * work.channels * plan.input.plane,
          slab * work.filters * plan.output.plane};
}

template <class T>
Staging Convolution<T>::inputOf(const WindowPlan::Band& band, const Batch& batch, int64_t channels,
                                int64_t stride) const {
  return {plan,     plan.input, band.inputRuns, batch.images, work.groups * work.channels * plan.input.plane,
          channels, stride};
}

template <class T>
Staging Convolution<T>::outputOf(const WindowPlan::Band& band, const Batch& batch, int64_t filters,
                                 int64_t stride) const {
  return {plan,    plan.output, band.outputRuns, batch.images, work.groups * work.filters * plan.output.plane,
          filters, stride};
}

template <class T> void Convolution<T>::listOffsets(int64_t* offsets) const {
  for (int64_t channel = 0; channel < work.channels; ++channel)
    for (const WindowPlan::Tap& tap : plan.taps) *offsets++ = channel * plan.channelStride + plan.offsetOf(tap);
}

template <class T> void Convolution<T>::forward(T* output, const T* input, const T* weight, const T* bias) const {
  const Scratch<int64_t> offsets(depth);
  listOffsets(offsets.data());
  const int64_t perBand = work.groups * batches, items = perBand * int64_t(plan.bands.size());
  const int64_t splits = splitsFor(items, work.filters);
  parallelForCoarse(items * splits, bandWork() / splits, [&](int64_t begin, int64_t end) {
    const Scratch<T> staged(work.channels * plan.channelStride + lanes<T>);
    const Scratch<T> sums(plan.isOutputDirect ? 0 : work.filters * plan.phaseStride);
    for (int64_t task = begin; task < end; ++task) {
      const int64_t item = task / splits, first = partStart(work.filters, splits, task % splits);
      const int64_t filters = partStart(work.filters, splits, task % splits + 1) - first;
      const WindowPlan::Band& band = plan.bands[item / perBand];
      const Batch batch = batchOf(item % work.groups, item % perBand / work.groups);
      // The padding is the same throughout a band.
      if (task == begin || item % perBand == 0) staged.fill(0);
      inputOf(band, batch, work.channels, plan.channelStride).copyIn(staged.data(), input + batch.inputOffset);

      const int64_t filter = batch.group * work.filters + first;
      T* results = output + batch.outputOffset + first * plan.output.plane;
      TileProduct<T> tile = {depth,
                             weight + filter * depth,
                             depth,
                             1,
                             staged.data(),
                             offsets.data(),
                             plan.isOutputDirect ? results + band.outputRuns[0].tensorOffset : sums.data(),
                             plan.isOutputDirect ? plan.output.plane : plan.phaseStride};
      tile.rowBias = bias ? bias + filter : nullptr;
      // A thin layer has too little arithmetic to hide the loads behind.
      Walk read, written;
      if (filters >= 2 * tileRows && !plan.isOutputDirect) written = outputOf(band, batch, filters, 0).walk(results);
      if (filters >= 2 * tileRows && task + 1 < end && splits == 1) {
        const Batch following = batchOf((item + 1) % work.groups, (item + 1) % perBand / work.groups);
        const WindowPlan::Band& nextBand = plan.bands[(item + 1) / perBand];
        read = inputOf(nextBand, following, work.channels, 0).walk(input + following.inputOffset);
      }
      sweep(tile, filters, plan.positions(band, batch.images), read, written);
      if (!plan.isOutputDirect) outputOf(band, batch, filters, plan.phaseStride).copyOut(results, sums.data());
    }
  });
}

// Each staged input position gathers from the outputs that read it: those one tap's shift before it.
template <class T> void Convolution<T>::inputGradient(T* result, const T* gradient, const T* weight) const {
  const int64_t tapCount = int64_t(plan.taps.size()), terms = work.filters * tapCount;
  const int64_t margin = roundUp(plan.maxShift, 16), filterStride = spreadStride(margin + plan.phaseStride);
  // The terms of one phase lie together, filter by filter.
  const Scratch<int64_t> phaseEnds(plan.phaseCount, 0), offsets(terms), sources(terms);
  for (const WindowPlan::Tap& tap : plan.taps) phaseEnds[tap.phase] += work.filters;
  for (int64_t phase = 0, start = 0; phase < plan.phaseCount; ++phase) start += std::exchange(phaseEnds[phase], start);
  for (int64_t filter = 0; filter < work.filters; ++filter) {
    for (int64_t tap = 0; tap < tapCount; ++tap) {
      const int64_t term = phaseEnds[plan.taps[tap].phase]++;
      offsets[term] = filter * filterStride + margin - plan.taps[tap].shift;
      sources[term] = filter * depth + tap;
    }
  }
  const Scratch<T> transposed(work.groups * work.channels * terms);
  parallelFor(work.groups * work.channels, 2 * terms, [&](int64_t begin, int64_t end) {
    for (int64_t row = begin; row < end; ++row) {
      const T* own = weight + row / work.channels * work.filters * depth + row % work.channels * tapCount;
      for (int64_t term = 0; term < terms; ++term) transposed[row * terms + term] = own[sources[term]];
    }
  });

  // Bands overlap in the input, so one task takes all of an image's.
  const int64_t items = work.groups * batches, splits = splitsFor(items, work.channels);
  parallelForCoarse(items * splits, bandWork() * int64_t(plan.bands.size()) / splits, [&](int64_t begin, int64_t end) {
    const Scratch<T> staged(work.filters * filterStride), sums(work.channels * plan.channelStride);
    int64_t clearedSpan = 0;
    for (int64_t task = begin; task < end; ++task) {
      const Batch batch = batchOf(task / splits % work.groups, task / splits / work.groups);
      const int64_t first = partStart(work.channels, splits, task % splits);
      const int64_t channels = partStart(work.channels, splits, task % splits + 1) - first;
      T* results = result + batch.inputOffset + first * plan.input.plane;
      for (int64_t image = 0; image < batch.images; ++image)
        std::memset(results + image * work.groups * work.channels * plan.input.plane, 0,
                    channels * plan.input.plane * sizeof(T));
      for (const WindowPlan::Band& band : plan.bands) {
        if (clearedSpan == 0 || band.span < clearedSpan) staged.fill(0);
        clearedSpan = band.span;
        outputOf(band, batch, work.filters, filterStride).copyIn(staged.data() + margin, gradient + batch.outputOffset);
        for (int64_t phase = 0, start = 0; phase < plan.phaseCount; start = phaseEnds[phase++]) {
          sweep<T>({phaseEnds[phase] - start, &transposed[(batch.group * work.channels + first) * terms + start], terms,
                    1, staged.data(), &offsets[start], &sums[phase * plan.phaseStride], plan.channelStride},
                   channels, plan.positions(band, batch.images) + plan.maxShift);
        }
        inputOf(band, batch, channels, plan.channelStride).addOut(results, sums.data());
      }
    }
  });
}

template <class T> void Convolution<T>::weightGradient(T* result, const T* gradient, const T* input) const {
  const Scratch<int64_t> offsets(depth);
  listOffsets(offsets.data());
  for (int64_t channel = 0; channel < depth && plan.isInputDirect; ++channel)
    offsets[channel] = channel * plan.input.plane;
  // The images are summed in a number of parts that depends on the sizes alone.
  const int64_t size = work.filters * depth, total = work.groups * size, items = batches * int64_t(plan.bands.size());
  const int64_t parts = smaller(smaller(items, ceilDiv(16, work.groups)), larger(1, (1 << 20) / total));
  const int64_t splits = splitsFor(work.groups * parts, work.filters);
  const Scratch<T> partials((parts - 1) * total);
  parallelFor(work.groups * parts * splits, bandWork() * (items / parts) / splits, [&](int64_t begin, int64_t end) {
    const Scratch<T> inputs(plan.isInputDirect ? 0 : work.channels * plan.channelStride);
    const Scratch<T> gradients(plan.isOutputDirect ? 0 : work.filters * plan.phaseStride);
    const WindowPlan::Band* cleared = nullptr;
    for (int64_t task = begin; task < end; ++task) {
      const int64_t group = task / splits % work.groups, part = task / splits / work.groups;
      const int64_t first = partStart(work.filters, splits, task % splits);
      const int64_t filters = partStart(work.filters, splits, task % splits + 1) - first;
      T* sums = (part == 0 ? result : &partials[(part - 1) * total]) + group * size + first * depth;
      std::memset(sums, 0, filters * depth * sizeof(T));
      for (int64_t item = partStart(items, parts, part), last = partStart(items, parts, part + 1); item < last;
           ++item) {
        const WindowPlan::Band& band = plan.bands[item / batches];
        const Batch batch = batchOf(group, item % batches);
        const T *x = input + batch.inputOffset, *grad = gradient + batch.outputOffset + first * plan.output.plane;
        if (std::exchange(cleared, &band) != &band) inputs.fill(0), gradients.fill(0);
        if (!plan.isInputDirect) inputOf(band, batch, work.channels, plan.channelStride).copyIn(inputs.data(), x);
        if (!plan.isOutputDirect) outputOf(band, batch, filters, plan.phaseStride).copyIn(gradients.data(), grad);
        const int64_t start = band.outputRuns[0].tensorOffset;
        Walk nextInputs, nextGradients;
        if (item + 1 < last && filters >= 2 * tileRows) {
          const WindowPlan::Band& nextBand = plan.bands[(item + 1) / batches];
          const Batch following = batchOf(group, (item + 1) % batches);
          nextInputs = inputOf(nextBand, following, work.channels, 0).walk(input + following.inputOffset);
          nextGradients = outputOf(nextBand, following, filters, 0)
                              .walk(gradient + following.outputOffset + first * plan.output.plane);
        }
        sweepDots<T>({plan.positions(band, batch.images), plan.isOutputDirect ? grad + start : gradients.data(),
                      plan.isOutputDirect ? plan.output.plane : plan.phaseStride,
                      plan.isInputDirect ? x + start : inputs.data(), offsets.data(), sums, depth, true},
                     filters, depth, nextInputs, nextGradients);
      }
    }
  });
  parallelFor(total, parts - 1, [&](int64_t begin, int64_t end) {
    for (int64_t part = 0; part < parts - 1; ++part) {
      const T* terms = &partials[part * total];
      X_VECTORIZE for (int64_t at = begin; at < end; ++at) result[at] += terms[at];
    }
  });
}

template class Convolution<float>;
template class Convolution<double>;

} // namespace x::X_ISA
