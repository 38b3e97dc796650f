#include "cpu/convolution/unfolded/unfolding.h"

namespace x::X_ISA {
namespace {

/// Every `step`-th of `length` elements, and then zeros.
template <int step, class T> X_INLINE Vec<T> loadEvery(const T* source, int64_t length) {
  if constexpr (step == 1) return length >= lanes<T> ? load(source) : loadFirst(source, larger(length, 0));
  else {
    constexpr int half = step / 2 * lanes<T>;
    return shuffle<alternateLane<0>>(loadEvery<step / 2>(source, length),
                                     loadEvery<step / 2>(source + half, length - half));
  }
}

/// Adds the first `count` lanes to every second element.
template <class T> X_INLINE void addToAlternate(T* target, Vec<T> values, int64_t count) {
  constexpr int width = lanes<T>;
  const auto add = [](T* sums, Vec<T> terms, int64_t used) { storeFirst(sums, loadFirst(sums, used) + terms, used); };
  add(target, shuffle<zippedLane<width, 0>>(values, Vec<T>{}), smaller(2 * count - 1, width));
  if (2 * count > width)
    add(target + width, shuffle<zippedLane<width, width / 2>>(values, Vec<T>{}), 2 * count - 1 - width);
}

} // namespace

bool isPointwise(const Window& window) {
  bool result = window.tapCount == 1;
  for (int dim = 0; dim < window.rank; ++dim)
    result &= window.stride[dim] == 1 && window.padding[dim] == 0 && window.input[dim] == window.output[dim];
  return result;
}

template <class T>
Unfolding<T>::Unfolding(const Window& window, int64_t imageChannels, Layout layout)
    : plane(window.inputPlane),
      taps(window.tapCount),
      layout(layout),
      window(isPointwise(window) ? nullptr : &window),
      imageStride(imageChannels * plane),
      step(window.stride[window.rank - 1]) {}

template <class T>
Unfolding<T>::Unfolding(int64_t plane, int64_t imageChannels, Layout layout)
    : plane(plane), taps(1), layout(layout), window(nullptr), imageStride(imageChannels * plane), step(1) {}

template <class T> void Unfolding<T>::addRuns(int64_t tensorOffset, int64_t tap, int64_t column, int64_t count) {
  int64_t rowOffset = column / layout.width * layout.panelStride + tap * layout.width;
  for (int64_t inPanel = column % layout.width; count > 0;) {
    const int64_t length = smaller(smaller(count, lanes<T>), layout.width - inPanel);
    runs.push_back({tensorOffset, int32_t(rowOffset + inPanel), int32_t(length)});
    tensorOffset += length * step;
    count -= length;
    inPanel += length;
    if (inPanel < layout.width) continue;
    inPanel = 0;
    rowOffset += layout.panelStride;
  }
}

template <class T> void Unfolding<T>::addWindowRuns(PixelBlock block) {
  const Window& own = *window;
  const int last = own.rank - 1;
  // The coordinates of the block's first pixel, and of the tap.
  int64_t start[maxDims], tapAt[maxDims] = {}, firstImage = block.first;
  for (int dim = last; dim >= 0; firstImage /= own.output[dim--]) start[dim] = firstImage % own.output[dim];
  for (int64_t tap = 0; tap < taps; ++tap) {
    // The outputs of a row for which this tap is not in the padding.
    const int64_t shift = tapAt[last] * own.dilation[last] - own.padding[last];
    const int64_t left = ceilDiv(larger(-shift, 0), step), right = ceilDiv(larger(own.input[last] - shift, 0), step);
    int64_t at[maxDims], image = firstImage;
    std::memcpy(at, start, own.rank * sizeof(int64_t));
    for (int64_t column = 0; column < block.count;) {
      const int64_t length = smaller(own.output[last] - at[last], block.count - column);
      int64_t begin = larger(at[last], left), end = smaller(at[last] + length, right), row = 0;
      for (int dim = 0; dim < last; ++dim) {
        const int64_t coordinate = at[dim] * own.stride[dim] + tapAt[dim] * own.dilation[dim] - own.padding[dim];
        if (coordinate < 0 || coordinate >= own.input[dim]) end = begin;
        row = row * own.input[dim] + coordinate;
      }
      hasPadding |= end - begin < length;
      if (begin < end)
        addRuns(image * imageStride + row * own.input[last] + begin * step + shift, tap, column + begin - at[last],
                end - begin);
      column += length;
      at[last] = 0;
      int dim = last - 1;
      for (; dim >= 0 && ++at[dim] == own.output[dim]; --dim) at[dim] = 0;
      image += dim < 0;
    }
    for (int dim = last; dim >= 0 && ++tapAt[dim] == own.taps[dim]; --dim) tapAt[dim] = 0;
  }
}

template <class T> void Unfolding<T>::moveTo(PixelBlock block) {
  runs.clear();
  columns = block.count;
  hasPadding = false;
  if (window) return addWindowRuns(block);
  for (int64_t column = 0, length; column < block.count; column += length) {
    const int64_t pixel = (block.first + column) % plane, offset = (block.first + column) / plane * imageStride + pixel;
    length = smaller(plane - pixel, block.count - column);
    inPlace = length == block.count ? offset : -1;
    addRuns(offset, 0, column, length);
  }
}

// Masked stores are slow on many processors. So each run stores a whole vector, whose surplus lanes are zeros that
// later runs overwrite.
template <class T> void Unfolding<T>::unfold(T* matrix, const T* tensor, int64_t channels) const {
  const int64_t channelSize = taps * layout.width, panels = ceilDiv(columns, layout.width);
  const int64_t lastVector = (columns - 1) % layout.width / lanes<T> * lanes<T> + (panels - 1) * layout.panelStride;
  const auto copyRuns = [&, first = runs.data(), end = runs.data() + runs.size(),
                         ahead = ceilDiv(1024, int64_t(runs.size()) * lanes<T> + 1) * plane](auto read) {
    for (int64_t channel = 0; channel < channels; ++channel, matrix += channelSize, tensor += plane) {
      for (int64_t panel = 0; panel < panels && hasPadding; ++panel)
        std::memset(matrix + panel * layout.panelStride, 0, channelSize * sizeof(T));
      // Leftovers in the unused lanes could be subnormal, which is slow.
      for (int64_t tap = 0; tap < taps; ++tap) store(matrix + tap * layout.width + lastVector, Vec<T>{});
      T* const rows = matrix;
      const T* const pixels = tensor;
      for (const Run* run = first; run != end; ++run) {
        __builtin_prefetch(pixels + run->tensorOffset + ahead);
        store(rows + run->matrixOffset, read(pixels + run->tensorOffset, run->count));
      }
    }
  };
  if (step == 1) return copyRuns([](const T* source, int64_t count) { return loadEvery<1>(source, count); });
  if (step == 2) return copyRuns([](const T* source, int64_t count) { return loadEvery<2>(source, 2 * count - 1); });
  if (step == 4) return copyRuns([](const T* source, int64_t count) { return loadEvery<4>(source, 4 * count - 3); });
  copyRuns([&](const T* source, int64_t count) {
    Vec<T> values = {};
    for (int lane = 0; lane < count; ++lane) values[lane] = source[lane * step];
    return values;
  });
}

template <class T> void Unfolding<T>::fold(T* tensor, const T* matrix, int64_t channels, bool accumulate) const {
  // Neighbouring taps overlap, and a load waits long for a store that it overlaps. So a few channels take turns.
  constexpr int64_t together = 4;
  const auto forRuns = [&, channelSize = taps * layout.width, stride = plane](auto write) {
    for (int64_t first = 0; first < channels; first += together) {
      const int64_t end = smaller(first + together, channels);
      for (const Run run : runs) {
        for (int64_t channel = first; channel < end; ++channel) {
          T* const target = tensor + channel * stride + run.tensorOffset;
          __builtin_prefetch(target + together * stride, 1);
          write(target, load(matrix + channel * channelSize + run.matrixOffset), int64_t(run.count));
        }
      }
    }
  };
  if (!accumulate) return forRuns([](T* target, Vec<T> values, int64_t count) { storeFirst(target, values, count); });
  if (step == 1) {
    return forRuns(
        [](T* target, Vec<T> values, int64_t count) { storeFirst(target, values + loadFirst(target, count), count); });
  }
  if (step == 2) return forRuns([](T* target, Vec<T> values, int64_t count) { addToAlternate(target, values, count); });
  forRuns([&](T* target, Vec<T> values, int64_t count) {
    for (int lane = 0; lane < count; ++lane) target[lane * step] += values[lane];
  });
}

template class Unfolding<float>;
template class Unfolding<double>;

} // namespace x::X_ISA
