#pragma once

#include <span>

namespace tourloop {

/// Replaces each value by its exponential, to one unit in the last place, in the widest vectors that the processor
/// has. A value's result doesn't depend on its place or on the others. The plain version is std::exp.
void exponentiate(std::span<double> values);

}  // namespace tourloop
