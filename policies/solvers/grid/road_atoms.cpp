#include "policies/solvers/grid/road_atoms.hpp"

#include <utility>

namespace tourloop {

RoadAtoms::Spread::Spread(Atoms atoms, std::size_t coarse_count)
    : fine(std::move(atoms)),
      coarse(compressed(fine, coarse_count)),
      mean(mean_of_atoms(fine)),
      variance(variance_of_atoms(fine)) {}

RoadAtoms::RoadAtoms(const Roads& roads, Tails depth) : tails(depth), day(positive_atoms_of(roads.day()), 12) {
  for (const Distribution& noise : roads.noises()) noises.emplace_back(positive_atoms_of(noise, tails), 20);
  for (const Incidents& incidents : roads.incidents())
    delays.emplace_back(positive_atoms_of(incidents.delay, tails), 48);
  for (const Distribution& noise : roads.stay_noises()) stays.emplace_back(relative_atoms_of(noise, tails), 20);
}

}  // namespace tourloop
