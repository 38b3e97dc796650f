// Turns part of an image into pixels whose lanes are channels. Every pixel then fills a vector, however small the map,
// and its neighbours are whole vectors away.
#pragma once

#include "cpu/vector.h"
#include "runtime/scratch.h"

namespace x::X_ISA {

/// Up to a vector's lanes of rows, `stride` apart.
template <class Element> struct LaneRows {
  Element* data;
  int64_t count, stride;
};

/// Element i of each row becomes a lane of `vectors[i]`. Lanes without a row are 0. It fetches the memory
/// `ahead` elements further, for a later call.
void rowsToLanes(Vec<float>* vectors, LaneRows<const float> rows, int64_t length, int64_t ahead = 0);

/// The reverse of `rowsToLanes`, which can add to the rows.
void lanesToRows(LaneRows<float> rows, const Vec<float>* vectors, int64_t length, bool accumulate);

/// Some rows of an image, for one vector of channels, with zeros around them.
class Band {
public:
  struct Shape {
    int64_t imageRows, imageColumns;
    /// The most rows that it holds, and the least columns. Both count the padding.
    int64_t rows, columns;
    int64_t leftPadding = 0;
  };

  explicit Band(const Shape& shape);

  /// Covers `rows` rows of the image from `top`. Those outside the image are 0.
  void moveTo(int64_t top, int64_t rows);
  /// `planes` is the first channel's. Both fetch the memory `ahead` elements further, for the next call.
  void load(const float* planes, int64_t channels, int64_t ahead);
  void store(float* planes, int64_t channels, int64_t ahead) const;

  /// Rows count from the top of the band, and columns from the start of the padding.
  Vec<float>* at(int64_t row, int64_t column) const { return &pixels[row * pitch + column]; }

  const Shape shape;
  const int64_t pitch;

private:
  const Scratch<Vec<float>> pixels;
  /// How far each pixel of consecutive rows of the image lies from the first.
  const Scratch<int32_t> places;
  /// The pixels inside the image: where they start in a plane, where in the band, and how many they are.
  int64_t planeOffset = 0, bandOffset = 0, count = 0;
};

/// Whether a band can index rows of this length, and be of a size that suits the cache.
constexpr bool fitsBand(int64_t columns) { return columns <= 8192; }

} // namespace x::X_ISA
