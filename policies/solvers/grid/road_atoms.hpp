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

    /// Whether it has so many values that a grid can treat it as continuous.
    [[nodiscard]] bool is_smooth() const { return fine.size() >= 12; }
  };

  explicit RoadAtoms(const Roads& roads);

  Spread day;
  std::vector<Spread> noises;
  std::vector<Spread> delays;
};

}  // namespace tourloop
