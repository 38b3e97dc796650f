#include "contracts/product/gemm.h"

namespace x {

void requireProduct(const View& out, const View& a, const View& b) {
  bool fits = a.ndim == out.ndim && b.ndim == out.ndim && a.size(-2) == out.size(-2) && b.size(-2) == a.size(-1) &&
              b.size(-1) == out.size(-1);
  for (int dim = 0; dim < out.ndim - 2; ++dim)
    fits = fits && a.shape[dim] == out.shape[dim] && b.shape[dim] == out.shape[dim];
  require(fits, "the shapes do not fit");
}

} // namespace x
