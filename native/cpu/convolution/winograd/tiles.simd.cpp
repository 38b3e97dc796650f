#include "cpu/convolution/winograd/tiles.h"

namespace x::X_ISA::winograd {
namespace {

constexpr int halo = patchSide - tileSide;

/// The rows of tiles that a block has in one image.
struct Piece {
  int64_t image, top, rows;
  /// Its first tile's row in the terms.
  int64_t firstTile;
};

void forPieces(const Tiling& tiling, int64_t block, auto body) {
  const int64_t first = tiling.firstRow(block), end = tiling.firstRow(block + 1);
  for (int64_t row = first, rows; row < end; row += rows) {
    rows = smaller(end - row, tiling.down - row % tiling.down);
    body(Piece{row / tiling.down, row % tiling.down * tileSide, rows, (row - first) * tiling.across});
  }
}

/// How far the next vector of channels lies from `channel`, or after the last of `count`, the next piece's first.
int64_t aheadOf(const Band& band, Piece piece, int64_t channel, int64_t count, int64_t imageChannels) {
  const int64_t columns = band.shape.imageColumns, plane = band.shape.imageRows * columns;
  if (channel + lanes<float> < count) return lanes<float> * plane;
  const bool endsImage = piece.top + piece.rows * tileSide >= band.shape.imageRows;
  return (endsImage ? imageChannels * plane - piece.top * columns : piece.rows * tileSide * columns) - channel * plane;
}

/// Calls `body(corner, terms)` for each tile of a band, with its first pixel and its row of the terms.
X_INLINE void forTiles(const Band& band, int64_t rows, int64_t across, TermView terms, auto body) {
  for (int64_t row = 0; row < rows; ++row) {
    V* corner = band.at(row * tileSide, 0);
    for (int64_t column = 0; column < across; ++column, corner += tileSide, terms.data += terms.rowStride)
      body(corner, terms);
  }
}

template <int side, void line(V (&)[patchSide], const V (&)[side])>
[[gnu::flatten]] void transformBand(const Band& band, int64_t rows, int64_t across, TermView first) {
  forTiles(band, rows, across, first, [pitch = band.pitch](const V* corner, TermView terms) {
    transformSquare<side, patchSide, line>([&](int row, int column) { return corner[row * pitch + column]; },
                                           [&](int row, int column, V term) { terms.write(row, column, term); });
  });
}

[[gnu::flatten]] bool restoreBand(const Band& band, int64_t rows, int64_t across, TermView first, V bias) {
  FiniteCheck check;
  forTiles(band, rows, across, first, [&, pitch = band.pitch](V* corner, TermView terms) {
    V total = {};
    transformSquare<patchSide, tileSide, termsToOutputs>([&](int row, int column) { return terms.read(row, column); },
                                                         [&](int row, int column, V value) {
                                                           total += value;
                                                           corner[row * pitch + column] = value + bias;
                                                         });
    check.add(total);
  });
  return check.holds();
}

/// More than one block makes an even number, for the threads' sake.
int64_t blockCount(int64_t rows, int64_t across, int64_t wantedTiles) {
  const int64_t blocks = ceilDiv(rows, larger(1, (wantedTiles + across / 2) / across));
  return blocks == 1 ? 1 : smaller(rows, roundUp(blocks, 2));
}

} // namespace

int64_t tileCount(const Layer& layer) {
  return layer.images * ceilDiv(layer.window.output[0], tileSide) * ceilDiv(layer.window.output[1], tileSide);
}

Tiling::Tiling(const Layer& layer, int64_t wantedTiles)
    : layer(layer),
      down(ceilDiv(layer.window.output[0], tileSide)),
      across(ceilDiv(layer.window.output[1], tileSide)),
      rows(layer.images * down),
      blocks(blockCount(rows, across, wantedTiles)),
      blockRows(ceilDiv(rows, blocks)),
      blockTiles(blockRows * across) {}

TileTransforms::TileTransforms(const Tiling& tiling)
    : tiling(tiling),
      inputs({.imageRows = tiling.layer.window.input[0],
              .imageColumns = tiling.layer.window.input[1],
              .rows = smaller(tiling.blockRows, tiling.down) * tileSide + halo,
              .columns = tiling.across * tileSide + halo,
              .leftPadding = tiling.layer.window.padding[1]}),
      outputs({.imageRows = tiling.layer.window.output[0],
               .imageColumns = tiling.layer.window.output[1],
               .rows = inputs.shape.rows - halo,
               .columns = tiling.across * tileSide}) {}

void TileTransforms::fromInputs(const Terms& terms, int64_t block, Channels<const float> input) {
  const Layer& layer = tiling.layer;
  forPieces(tiling, block, [&](Piece piece) {
    inputs.moveTo(piece.top - layer.window.padding[0], piece.rows * tileSide + halo);
    for (int64_t channel = 0; channel < input.count; channel += lanes<float>) {
      const int64_t plane = piece.image * layer.groups * layer.channels + channel;
      inputs.load(input.data + plane * layer.window.inputPlane, smaller(lanes<float>, input.count - channel),
                  aheadOf(inputs, piece, channel, input.count, layer.channels * layer.groups));
      transformBand<patchSide, inputsToTerms>(inputs, piece.rows, tiling.across, terms.at(piece.firstTile, channel));
    }
  });
}

void TileTransforms::fromOutputs(const Terms& terms, int64_t block, Channels<const float> output) {
  const Layer& layer = tiling.layer;
  forPieces(tiling, block, [&](Piece piece) {
    outputs.moveTo(piece.top, piece.rows * tileSide);
    for (int64_t filter = 0; filter < output.count; filter += lanes<float>) {
      const int64_t plane = piece.image * layer.groups * layer.filters + filter;
      outputs.load(output.data + plane * layer.window.outputPlane, smaller(lanes<float>, output.count - filter),
                   aheadOf(outputs, piece, filter, output.count, layer.filters * layer.groups));
      transformBand<tileSide, outputsToTerms>(outputs, piece.rows, tiling.across, terms.at(piece.firstTile, filter));
    }
  });
}

bool TileTransforms::toOutputs(Channels<float> output, int64_t block, const Terms& terms, const float* bias) {
  const Layer& layer = tiling.layer;
  bool isFinite = true;
  forPieces(tiling, block, [&](Piece piece) {
    outputs.moveTo(piece.top, piece.rows * tileSide);
    for (int64_t filter = 0; filter < output.count; filter += lanes<float>) {
      const int64_t plane = piece.image * layer.groups * layer.filters + filter;
      const int64_t count = smaller(lanes<float>, output.count - filter);
      isFinite &= restoreBand(outputs, piece.rows, tiling.across, terms.at(piece.firstTile, filter),
                              bias ? loadFirst(bias + filter, count) : V{});
      outputs.store(output.data + plane * layer.window.outputPlane, count,
                    aheadOf(outputs, piece, filter, output.count, layer.filters * layer.groups));
    }
  });
  return isFinite;
}

} // namespace x::X_ISA::winograd
