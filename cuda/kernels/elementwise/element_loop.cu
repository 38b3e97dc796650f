#include "kernels/elementwise/element_loop.h"

namespace x::gpu {
namespace {

/// `T` holds every value of the source's dtype.
template <class T> void copyAs(const Output& out, const Operand& source) {
  const View* arrays[] = {&out, source.isNumber ? nullptr : &source.view};
  const Layout<2> layout(arrays);
  void* to = out.target();
  const void* from = source.isNumber ? nullptr : source.view.data;
  const DType toType = out.dtype, fromType = source.isNumber ? out.dtype : source.view.dtype;
  const T number = source.isNumber ? convert<T>(source.number) : T();
  forEach(out.numel(), [=] __device__(int64_t position) {
    int64_t at[2];
    layout.offsetsOf(position, at);
    storeAs(to, toType, at[0], from ? loadAs<T>(from, fromType, at[1]) : number);
  });
}

void flip(const Output& out, const View& source, const Ints& dims) {
  require(out.hasShapeOf(source), "the shapes differ");
  if (out.numel() > 0) copy(out, {false, 0, source.flipped(dims)});
}

/// A contiguous array in working space, with the shape of another. What that only repeats, it repeats too.
class Temporary {
public:
  Temporary(const View& like, DType dtype) : view{like}, distinct{like}, memory(layOut() * sizeOf(dtype)) {
    view.data = distinct.data = memory.data();
    view.dtype = distinct.dtype = dtype;
  }

  void fill(View source) const {
    for (int dim = 0; dim < source.ndim; ++dim) source.shape[dim] = distinct.shape[dim];
    copy(distinct, {false, 0, source});
  }

  Output view;

private:
  int64_t layOut() {
    int64_t count = 1;
    for (int dim = view.ndim - 1; dim >= 0; count *= distinct.shape[dim--]) {
      if (view.strides[dim] == 0) distinct.shape[dim] = 1;
      else view.strides[dim] = distinct.strides[dim] = count;
    }
    return count;
  }

  Output distinct;
  const DeviceScratch<char> memory;
};

} // namespace

void copy(const Output& out, const Operand& source) {
  if (out.numel() == 0) return;
  if (source.isNumber || source.view.dtype == DType::Float64) copyAs<double>(out, source);
  else if (source.view.dtype == DType::Int64 || source.view.dtype == DType::Int32) copyAs<int64_t>(out, source);
  else copyAs<float>(out, source);
}

double runElementKernel(const ElementRun* runs, int arity, bool isPredicate, Arguments& arguments) {
  Output out;
  Operand operands[maxOperands];
  require(arity <= maxOperands, "too many operands");
  const int code = readElementCall(arguments, out, operands, arity);
  const DType compute = computeTypes[code], result = isPredicate ? DType::Bool : compute;
  require(runs[code] != nullptr, compute, " is not supported");
  if (out.numel() == 0) return 0;

  std::optional<Temporary> converted[maxOperands], results;
  for (int index = 0; index < arity; ++index) {
    if (operands[index].isNumber || operands[index].view.dtype == compute) continue;
    View& view = operands[index].view;
    require(view.numel() > 0, "an empty operand does not broadcast");
    converted[index].emplace(view, compute).fill(view);
    view = converted[index]->view;
  }
  if (out.dtype != result) results.emplace(out, result);
  runs[code](results ? results->view : out, operands);
  if (results) copy(out, {false, 0, results->view});
  return 0;
}

X_KERNELS(copy) {
  kernels.add<copy>("copy");
  kernels.add<flip>("flip");
}

} // namespace x::gpu
