#pragma once

namespace tourloop {

/// `std::max(value, 0.0)`, which compilers turn into a branch. A search's delays and overruns have any sign, so the
/// processor would often guess that wrong.
inline double positive_part(double value) {
  using Pair = double __attribute__((vector_size(2 * sizeof(double))));
  const Pair pair{value, value};
  return (pair > 0 ? pair : Pair{})[0];
}

}  // namespace tourloop
