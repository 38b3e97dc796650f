#include "contracts/view.h"

#include <algorithm>
#include <string>

namespace x {
namespace {

std::string formatShape(const int64_t* begin, const int64_t* end) {
  std::string text = "[";
  for (const int64_t* size = begin; size != end; ++size)
    text.append(size == begin ? "" : ", ") += std::to_string(*size);
  return text + "]";
}

} // namespace

int64_t View::numel() const { return sizeFrom(0); }

int64_t View::sizeFrom(int dim) const {
  int64_t count = 1;
  for (; dim < ndim; ++dim) count *= shape[dim];
  return count;
}

int64_t View::size(int dim) const {
  require(dim >= -ndim && dim < ndim, "a tensor of ", ndim, " dimensions has no dimension ", dim);
  return shape[dim < 0 ? dim + ndim : dim];
}

bool View::isContiguous() const {
  int64_t expected = 1;
  for (int dim = ndim - 1; dim >= 0; --dim) {
    if (shape[dim] != 1 && strides[dim] != expected) return numel() == 0;
    expected *= shape[dim];
  }
  return true;
}

bool View::hasShapeOf(const View& other) const {
  return std::equal(shape, shape + ndim, other.shape, other.shape + other.ndim);
}

int64_t broadcastStride(const View* array, const View& to, int dim) {
  const int own = array ? dim - (to.ndim - array->ndim) : -1;
  if (own < 0 || array->shape[own] == 1) return 0;
  require(array->shape[own] == to.shape[dim], "size ", array->shape[own], " does not broadcast to ", to.shape[dim]);
  return array->strides[own];
}

View underIndex(const View& indexed, const View& index, int64_t dim) {
  require(indexed.ndim == index.ndim, "the index must have ", indexed.ndim, " dimensions, got ", index.ndim);
  requireIndex(dim, indexed.ndim);
  View part = indexed;
  for (int other = 0; other < index.ndim; ++other) {
    require(other == dim || index.shape[other] <= indexed.shape[other], "the index is larger than the tensor");
    part.shape[other] = index.shape[other];
  }
  part.strides[dim] = 0;
  return part;
}

View View::flipped(const Ints& dims) const {
  View view = *this;
  for (const int64_t dim : dims) {
    requireIndex(dim, ndim);
    view.data = static_cast<const char*>(view.data) + (shape[dim] - 1) * view.strides[dim] * sizeOf(dtype);
    view.strides[dim] = -view.strides[dim];
  }
  return view;
}

void View::requireContiguous() const { require(isContiguous(), "expected a contiguous tensor"); }

void View::requireShape(std::initializer_list<int64_t> expected) const {
  if (std::equal(shape, shape + ndim, expected.begin(), expected.end())) return;
  fail({"expected shape ", formatShape(expected.begin(), expected.end()).c_str(), ", got ",
        formatShape(shape, shape + ndim).c_str()});
}

} // namespace x
