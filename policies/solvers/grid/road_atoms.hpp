#pragma once

#include <vector>

#include "policies/solvers/planning/atoms.hpp"
#include "sim/roads.hpp"

namespace tourloop {

/// The distributions of a Roads as atoms, with the same indices.
struct RoadAtoms {
  struct Spread {
    explicit Spread(Atoms atoms, std::size_t coarse_count);

    Atoms fine;
    Atoms coarse;  ///< For pairing with the atoms of another distribution.
    double mean;
    double variance;

    [[nodiscard]] bool is_smooth() const { return tourloop::is_smooth(fine); }
  };

  RoadAtoms(const Roads& roads, Tails depth);

  Tails tails;
  Spread day;
  std::vector<Spread> noises;
  std::vector<Spread> delays;
};

}  // namespace tourloop
