// im2col and col2im for a block of output pixels, which may span images.
#pragma once

#include <vector>

#include "contracts/convolution/window.h"
#include "cpu/vector.h"

namespace x::X_ISA {

/// Consecutive output pixels of a batch, counted from the first pixel of the first image.
struct PixelBlock {
  int64_t first, count;
};

/// Whether each output reads just the input at its own position.
bool isPointwise(const Window& window);

/// A matrix with a row for each channel and tap and a column for each pixel, as a map to the elements of a tensor.
template <class T> class Unfolding {
public:
  /// The matrix lies in panels of `width` columns, row after row. Each panel needs a vector of room after its end.
  struct Layout {
    int64_t width, panelStride = 0;
  };

  /// For a tensor with `imageChannels` channels, which `window` takes as its input.
  Unfolding(const Window& window, int64_t imageChannels, Layout layout);
  /// For a tensor whose pixels are the columns.
  Unfolding(int64_t plane, int64_t imageChannels, Layout layout);

  void moveTo(PixelBlock block);

  /// `tensor` is the plane of the first channel in the first image.
  void unfold(T* matrix, const T* tensor, int64_t channels) const;
  /// Adds each element of the matrix to the one that it stands for, or only stores it.
  void fold(T* tensor, const T* matrix, int64_t channels, bool accumulate) const;

  /// Where the block starts in a tensor that is itself the matrix, with rows `plane` apart. Otherwise -1.
  int64_t offsetInPlace() const { return inPlace; }

  const int64_t plane, taps;
  const Layout layout;

private:
  /// Up to a vector of adjacent columns of one tap.
  struct Run {
    int64_t tensorOffset;
    int32_t matrixOffset, count;
  };

  void addRuns(int64_t tensorOffset, int64_t tap, int64_t column, int64_t count);
  void addWindowRuns(PixelBlock block);

  /// Null if the pixels are the columns.
  const Window* const window;
  const int64_t imageStride, step;
  /// By tap, and then from left to right.
  std::vector<Run> runs;
  int64_t columns = 0, inPlace = -1;
  bool hasPadding = false;
};

} // namespace x::X_ISA
