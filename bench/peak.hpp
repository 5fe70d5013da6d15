#pragma once

#include <cstddef>

namespace tourloop::bench {

/// Multiplies and adds floats in registers alone, as fast as one core can. Returns how many multiply-adds that was.
double multiply_add_flat_out(std::size_t rounds);

}  // namespace tourloop::bench
