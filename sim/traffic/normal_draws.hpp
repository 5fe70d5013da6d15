#pragma once

#include <cstdint>
#include <span>

#include "tourloop/traffic.hpp"

namespace tourloop {

/// For each key, the bits that Boost.Random's normal_distribution draws from a KeyedGenerator.
void draw_normals(std::span<const std::uint64_t> keys, const Normal& normal, std::span<double> values);

}  // namespace tourloop
