#include "sim/traffic/sampler.hpp"

#include <algorithm>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/triangle_distribution.hpp>
#include <boost/random/uniform_01.hpp>
#include <numeric>

#include "base/exponentiate.hpp"
#include "base/overloaded.hpp"
#include "sim/traffic/distribution.hpp"
#include "sim/traffic/normal_draws.hpp"

namespace tourloop {

Sampler::Sampler(const Distribution& distribution)
    : distribution_(is_constant(distribution) ? Constant{mean_of(distribution)} : distribution) {
  if (const auto* lognormal = std::get_if<Lognormal>(&distribution_)) logarithm_ = logarithm_of(*lognormal);
  if (const auto* empirical = std::get_if<Empirical>(&distribution_)) {
    cumulative_chances_ = chances_of(*empirical);
    std::partial_sum(cumulative_chances_.begin(), cumulative_chances_.end(), cumulative_chances_.begin());
  }
}

double Sampler::draw(std::uint64_t key) const {
  if (const auto* constant = std::get_if<Constant>(&distribution_)) return constant->value;
  double value = 0;
  draw({&key, 1}, {&value, 1});
  return value;
}

void Sampler::draw(std::span<const std::uint64_t> keys, std::span<double> values) const {
  namespace random = boost::random;
  const auto draw_each = [&](auto draw_one) {
    for (std::size_t i = 0; i < keys.size(); ++i) {
      KeyedGenerator generator(keys[i]);
      values[i] = draw_one(generator);
    }
  };
  std::visit(
      Overloaded{[&](const Constant& d) { std::ranges::fill(values, d.value); },
                 [&](const Lognormal&) {
                   draw_normals(keys, logarithm_, values);
                   exponentiate(values);
                 },
                 [&](const Gamma& d) {
                   draw_each(random::gamma_distribution<>(d.mean * d.mean / (d.sd * d.sd), d.sd * d.sd / d.mean));
                 },
                 [&](const Normal& d) { draw_normals(keys, d, values); },
                 [&](const Exponential& d) { draw_each(random::exponential_distribution<>(1 / d.mean)); },
                 [&](const Uniform& d) {
                   draw_each([&](KeyedGenerator& g) { return d.min + (d.max - d.min) * random::uniform_01<>()(g); });
                 },
                 [&](const Triangular& d) { draw_each(random::triangle_distribution<>(d.min, d.mode, d.max)); },
                 [&](const Empirical& d) {
                   draw_each([&](KeyedGenerator& g) {
                     const double share = random::uniform_01<>()(g) * cumulative_chances_.back();
                     const auto drawn =
                         std::upper_bound(cumulative_chances_.begin(), cumulative_chances_.end() - 1, share);
                     return d.values[drawn - cumulative_chances_.begin()];
                   });
                 }},
      distribution_);
}

}  // namespace tourloop
