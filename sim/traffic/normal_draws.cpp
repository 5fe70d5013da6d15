// Boost's ziggurat accepts 97 of 100 draws on their first random number. That step is taken here for many draws at
// once, and the others are left to Boost. Without it the fastest runs take 18% longer.

#include "sim/traffic/normal_draws.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <boost/random/normal_distribution.hpp>
#include <cstring>
#include <utility>

#include "base/wide_vectors.hpp"
#include "sim/traffic/sampler.hpp"

namespace tourloop {
namespace {

constexpr std::size_t draws_at_once = 64;
constexpr std::size_t layer_count = 128;

/// `bits` has at most 52. Unlike a cast, this has a vector form on every processor.
double exactly(std::uint64_t bits) {
  return std::bit_cast<double>(bits | std::bit_cast<std::uint64_t>(0x1p52)) - 0x1p52;
}

/// Gives one number, and then zeros.
struct LoadedGenerator {
  using result_type = std::uint64_t;

  static constexpr result_type min() { return KeyedGenerator::min(); }
  static constexpr result_type max() { return KeyedGenerator::max(); }
  result_type operator()() { return std::exchange(first, 0); }

  result_type first = 0;
};

/// The outer edge of each of the ziggurat's layers, and then 0. Boost draws half of one when it is asked for the
/// middle of that layer.
std::array<double, layer_count + 1> ziggurat_edges() {
  constexpr std::uint64_t positive_and_halfway = 0x8000000000000001;
  std::array<double, layer_count + 1> edges{};
  for (std::uint64_t layer = 0; layer < layer_count; ++layer) {
    LoadedGenerator generator{positive_and_halfway | layer << 1U};
    edges[layer] = 2 * boost::random::normal_distribution<>()(generator);
  }
  return edges;
}

/// Returns a bit for each draw that wasn't accepted.
TOURLOOP_WIDE_VECTORS std::uint64_t first_tries(const std::uint64_t* keys, std::size_t count, Normal normal,
                                                const double* edges, double* values) {
  alignas(64) std::array<std::uint64_t, draws_at_once> dice;  // NOLINT(*-member-init)
  for (std::size_t i = 0; i < count; ++i) dice[i] = KeyedGenerator(keys[i])();
  // A layer's outer and inner edge are neighbours in the table, and so one load.
  alignas(64) std::array<std::array<double, 2>, draws_at_once> layers;  // NOLINT(*-member-init)
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) std::memcpy(&layers[i], edges + (dice[i] >> 1U & 127U), sizeof(layers[i]));
  std::uint64_t refused = 0;
  for (std::size_t i = 0; i < count; ++i) {
    // The lowest bit is the sign, the next seven the layer, and the rest but one the place along it.
    const double along = exactly(dice[i] >> 32U) * 0x1p-32 + exactly(dice[i] >> 8U & 0xfffff7U) * 0x1p-56;
    const double size = along * layers[i][0];
    refused |= static_cast<std::uint64_t>(size >= layers[i][1]) << i;
    values[i] = std::bit_cast<double>(std::bit_cast<std::uint64_t>(size) | ~dice[i] << 63U) * normal.sd + normal.mean;
  }
  return refused;
}

}  // namespace

void draw_normals(std::span<const std::uint64_t> keys, const Normal& normal, std::span<double> values) {
  const auto by_boost = [&](std::size_t i) {
    KeyedGenerator generator(keys[i]);
    values[i] = boost::random::normal_distribution<>(normal.mean, normal.sd)(generator);
  };
  if (keys.size() == 1) return by_boost(0);
  static const auto edges = ziggurat_edges();
  for (std::size_t done = 0; done < keys.size(); done += draws_at_once) {
    const std::size_t count = std::min(draws_at_once, keys.size() - done);
    for (std::uint64_t left = first_tries(&keys[done], count, normal, edges.data(), &values[done]); left != 0;
         left &= left - 1)
      by_boost(done + std::countr_zero(left));
  }
}

}  // namespace tourloop
