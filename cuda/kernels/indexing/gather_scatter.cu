// Reading and writing at the positions that an int64 tensor names.
#include "kernels/elementwise/strided.h"

namespace x::gpu {
namespace {

template <class T> void gatherAs(const Output& out, const View& source, const View& index, int64_t dim) {
  const View part = underIndex(source, index, dim);
  const int64_t *positions = index.strided<int64_t>(), size = source.shape[dim], stride = source.strides[dim];
  if (out.numel() == 0) return;
  const View* arrays[] = {&out, &index, &part};
  const Layout<3> layout(arrays);
  T* to = static_cast<T*>(out.target());
  const T* from = static_cast<const T*>(source.data);
  const Guard guard;
  forEach(out.numel(), [=] __device__(int64_t element) {
    int64_t at[3];
    layout.offsetsOf(element, at);
    const int64_t position = positions[at[1]];
    to[at[0]] = guard.inRange(position, size) ? from[at[2] + position * stride] : T();
  });
}

void gather(const Output& out, const View& source, const View& index, int64_t dim) {
  require(out.hasShapeOf(index) && out.dtype == source.dtype, "the result does not fit");
  visitSize(out.dtype, [&]<class T>() { gatherAs<T>(out, source, index, dim); });
}

/// Sets `*isBad` if a position is out of range, so that the next launch can leave its target alone.
void checkIndices(int* isBad, const View& index, int64_t size) {
  const int64_t* positions = index.strided<int64_t>();
  setBytes(isBad, 0, sizeof(int));
  if (index.numel() == 0) return;
  const View* arrays[] = {&index};
  const Layout<1> layout(arrays);
  const Guard guard;
  forEach(index.numel(), [=] __device__(int64_t element) {
    int64_t at[1];
    layout.offsetsOf(element, at);
    if (!guard.inRange(positions[at[0]], size)) *isBad = 1;
  });
}

template <class T> inline constexpr bool hasAtomicAdd = std::is_floating_point_v<T> || std::is_same_v<T, int64_t>;

template <class T> __device__ void addTo(T* target, T value, [[maybe_unused]] bool isAlone) {
  if constexpr (hasAtomicAdd<T>) {
    using Atomic = std::conditional_t<std::is_integral_v<T>, unsigned long long, T>;
    if (!isAlone) return void(atomicAdd(reinterpret_cast<Atomic*>(target), Atomic(value)));
  }
  *target = convert<T>(convert<Arithmetic<T>>(*target) + convert<Arithmetic<T>>(value));
}

/// A thread takes a whole line along `dim`, which keeps the order of repeated positions. Only a few long lines are
/// shared out, and then that order is not defined.
template <class T>
void scatterAs(const Output& target, View source, View index, int64_t dim, bool accumulate, const int* isBad) {
  View part = underIndex(target, index, dim);
  const int64_t length = index.shape[dim], size = target.shape[dim], stride = target.strides[dim];
  const int64_t indexStep = index.strides[dim], sourceStep = source.strides[dim];
  const bool isAlone = length <= 1024 || index.numel() / length >= 4096 || (accumulate && !hasAtomicAdd<T>);
  if (isAlone) index.shape[dim] = source.shape[dim] = part.shape[dim] = 1;
  const View* arrays[] = {&index, &source, &part};
  const Layout<3> layout(arrays);
  T* to = target.strided<T>();
  const T* from = source.strided<T>();
  const int64_t *positions = index.strided<int64_t>(), steps = isAlone ? length : 1;
  forEach(index.numel(), [=] __device__(int64_t element) {
    int64_t at[3];
    layout.offsetsOf(element, at);
    for (int64_t step = 0, end = *isBad ? 0 : steps; step < end; ++step) {
      const int64_t position = positions[at[0] + step * indexStep];
      // Checked again, in case the index shares memory with the target.
      if (uint64_t(position) >= uint64_t(size)) return;
      if (accumulate) addTo(to + at[2] + position * stride, from[at[1] + step * sourceStep], isAlone);
      else to[at[2] + position * stride] = from[at[1] + step * sourceStep];
    }
  });
}

void scatterChecked(const Output& target, const View& source, const View& index, const View& distinct, int64_t dim,
                    bool accumulate) {
  require(source.hasShapeOf(index), "the source does not have the shape of the index");
  requireIndex(dim, target.ndim);
  const DeviceScratch<int> isBad(1);
  checkIndices(isBad.data(), distinct, target.shape[dim]);
  if (index.numel() == 0) return;
  visitAll(target.dtype, [&]<class T>() { scatterAs<T>(target, source, index, dim, accumulate, isBad.data()); });
}

void scatter(const Output& target, const View& source, const View& index, int64_t dim, bool accumulate) {
  scatterChecked(target, source, index, index, dim, accumulate);
}

/// A vector of positions, repeated along the outer and the inner dimension of `like`.
View spread(const View& index, const View& like) {
  require(like.ndim == 3, "expected [outer, length, inner]");
  return {index.dense<int64_t>(), DType::Int64, 3, {like.shape[0], index.numel(), like.shape[2]}, {0, 1, 0}};
}

void indexSelect(const Output& out, const View& source, const View& index) {
  if (out.numel() > 0) return gather(out, source, spread(index, source), 1);
  const DeviceScratch<int> isBad(1);
  checkIndices(isBad.data(), index, source.size(1));
}

void indexAdd(const Output& target, const View& source, const View& index) {
  scatterChecked(target, source, spread(index, target), index, 1, true);
}

} // namespace

X_KERNELS(gatherScatter) {
  kernels.add<gather>("gather");
  kernels.add<scatter>("scatter");
  kernels.add<indexSelect>("indexSelect");
  kernels.add<indexAdd>("indexAdd");
}

} // namespace x::gpu
