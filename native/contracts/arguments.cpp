#include "contracts/arguments.h"

namespace x {

double Arguments::next() {
  require(!atEnd(), "too few arguments");
  return words[position++];
}

int64_t Arguments::nextInteger() {
  const double word = next();
  require(word >= -0x1p53 && word <= 0x1p53 && double(int64_t(word)) == word, "expected a whole number");
  return int64_t(word);
}

bool Arguments::take(Tag tag) {
  if (next() == double(tag)) return true;
  --position;
  return false;
}

void Arguments::read(View& view) {
  require(take(Tensor), "expected a tensor");
  const int64_t handle = nextInteger(), dtype = nextInteger(), offset = nextInteger(), ndim = nextInteger();
  require(uint64_t(handle) < blocks.size() && blocks[handle].data, "the tensor's memory has been freed");
  require(dtype >= 0 && dtype < dtypeCount, "unknown dtype");
  require(ndim >= 0 && ndim <= maxDims, "a tensor can have at most ", maxDims, " dimensions, got ", ndim);
  view.dtype = DType(dtype);
  view.ndim = int(ndim);
  // In doubles, which cannot wrap around.
  double last = double(offset), extent = 1;
  bool isEmpty = false;
  for (int dim = 0; dim < ndim; ++dim) {
    const int64_t size = view.shape[dim] = nextInteger(), stride = view.strides[dim] = nextInteger();
    require(size >= 0 && stride >= 0, "sizes and strides cannot be negative");
    isEmpty |= size == 0;
    last += double(size - 1) * double(stride);
    extent *= double(larger(size, 1));
  }
  require(extent <= 0x1p53, "the tensor has too many elements");
  const Block& block = blocks[handle];
  const int64_t bytes = sizeOf(view.dtype);
  require(isEmpty || (offset >= 0 && (last + 1) * double(bytes) <= double(block.bytes)),
          "the view reaches outside its memory");
  view.data = static_cast<char*>(block.data) + (isEmpty ? 0 : offset * bytes);
}

void Arguments::read(std::optional<View>& view) {
  if (take(None)) view.reset();
  else read(view.emplace());
}

void Arguments::read(std::optional<Output>& output) {
  if (take(None)) output.reset();
  else read(output.emplace());
}

void Arguments::read(std::vector<View>& views) {
  while (!atEnd()) read(views.emplace_back());
}

void Arguments::read(Operand& operand) {
  operand.isNumber = take(Number);
  if (operand.isNumber) operand.number = next();
  else read(operand.view);
}

void Arguments::read(Ints& list) {
  require(take(List), "expected a list");
  const int64_t count = nextInteger();
  require(count >= 0 && count <= maxDims, "a list can have at most ", maxDims, " entries, got ", count);
  list.count = int(count);
  for (int index = 0; index < count; ++index) list.values[index] = nextInteger();
}

void Arguments::read(double& number) {
  require(take(Number), "expected a number");
  number = next();
}

void Arguments::read(int64_t& integer) {
  require(take(Number), "expected a number");
  integer = nextInteger();
}

void Arguments::read(bool& flag) {
  require(take(Number), "expected a boolean");
  flag = next() != 0;
}

int readElementCall(Arguments& arguments, Output& out, Operand* operands, int arity) {
  int64_t code;
  arguments.read(out);
  arguments.read(code);
  require(code >= 0 && code < int64_t(std::size(computeTypes)), "unknown compute type");
  for (int index = 0; index < arity; ++index) arguments.read(operands[index]);
  require(arguments.atEnd(), "too many arguments");
  return int(code);
}

} // namespace x
