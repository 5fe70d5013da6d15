#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "tourloop/traffic.hpp"

namespace tourloop {

/// Scrambles 64 bits one-to-one: the output function of SplitMix64 (Steele, Lea and Flood, 2014).
constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebULL;
  return bits ^ (bits >> 31U);
}

/// A key of its own for each `part` of what `key` stands for.
constexpr std::uint64_t subkey(std::uint64_t key, std::uint64_t part) {
  return scramble(key + (part + 1) * 0xd1342543de82ef95ULL);
}

/// A generator for Boost.Random that costs nothing to seed, so that each draw can have one.
class KeyedGenerator {
 public:
  using result_type = std::uint64_t;

  explicit constexpr KeyedGenerator(std::uint64_t key) : state_(key) {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }
  constexpr result_type operator()() { return scramble(state_ += 0x9e3779b97f4a7c15ULL); }

 private:
  std::uint64_t state_;
};

/// A number from 0 up to 1 that is a pure function of `key`.
constexpr double share_from(std::uint64_t key) { return static_cast<double>(KeyedGenerator(key)() >> 11U) * 0x1p-53; }

/// Draws from one distribution. Each draw is a pure function of its key.
class Sampler {
 public:
  explicit Sampler(const Distribution& distribution);

  [[nodiscard]] double draw(std::uint64_t key) const;
  /// The same values as one `draw` for each key, faster.
  void draw(std::span<const std::uint64_t> keys, std::span<double> values) const;

 private:
  Distribution distribution_;
  Normal logarithm_;                        ///< Of a lognormal.
  std::vector<double> cumulative_chances_;  ///< Of an empirical distribution.
};

}  // namespace tourloop
