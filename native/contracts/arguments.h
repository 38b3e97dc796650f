// Reads a kernel's arguments from the array that `launch` in @x/core writes.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "contracts/view.h"

namespace x {

/// The memory behind a handle. `data` is null once it is free.
struct Block {
  void* data = nullptr;
  int64_t bytes = 0;
};

class Arguments {
public:
  Arguments(std::span<const double> words, std::span<const Block> blocks) : words(words), blocks(blocks) {}

  bool atEnd() const { return position == words.size(); }

  void read(View& view);
  void read(std::optional<View>& view);
  void read(std::optional<Output>& output);
  /// Takes all the arguments that are left.
  void read(std::vector<View>& views);
  void read(Operand& operand);
  void read(Ints& list);
  void read(double& number);
  void read(int64_t& integer);
  void read(bool& flag);

private:
  enum Tag { None, Number, List, Tensor };

  double next();
  int64_t nextInteger();
  bool take(Tag tag);

  std::span<const double> words;
  std::span<const Block> blocks;
  size_t position = 0;
};

/// What an element-wise kernel can compute in, by the code that it is given.
inline constexpr DType computeTypes[] = {DType::Int32, DType::Int64, DType::Float32, DType::Float64};

/// Reads `(out, code, operands...)`, and returns the code.
int readElementCall(Arguments& arguments, Output& out, Operand* operands, int arity);

} // namespace x
