#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "sim/traffic/sampler.hpp"

namespace tourloop {

/// `values` in a random order. Unlike std::shuffle's, it is the same with every standard library.
template <class Value>
std::vector<Value> shuffled(std::vector<Value> values, KeyedGenerator& random) {
  for (std::size_t left = values.size(); left > 1; --left) std::swap(values[left - 1], values[random() % left]);
  return values;
}

}  // namespace tourloop
