#include "scenarios/read/shortest_ways.hpp"

#include <algorithm>
#include <array>

#include "base/parallel.hpp"
#include "base/wide_vectors.hpp"

// A large matrix outgrows every cache, so each pass over it tries several stops as the one to go by. Every sum is that
// of the plain algorithm, to the last bit: saved states know a scenario by its times.

namespace tourloop {
namespace {

constexpr std::size_t vias_at_once = 8;

/// The stops from `first` on, each with its row as the stops before it left it. Spare rows are all `never`.
struct Vias {
  std::size_t first = 0;
  std::size_t count = 0;
  Matrix onward;
};

TOURLOOP_WIDE_VECTORS void shorten_by(const Vias& vias, std::vector<double>& row) {
  std::array<double, vias_at_once> to_via{};
  std::array<const double*, vias_at_once> onward{};
  for (std::size_t via = 0; via < vias_at_once; ++via) {
    onward[via] = vias.onward[via].data();
    to_via[via] = via < vias.count ? row[vias.first + via] : never;
    for (std::size_t earlier = 0; earlier < via && via < vias.count; ++earlier)
      to_via[via] = std::min(to_via[via], to_via[earlier] + onward[earlier][vias.first + via]);
  }
  double* __restrict const times = row.data();
  for (std::size_t to = 0, size = row.size(); to < size; ++to) {
    double least = times[to];
    for (std::size_t via = 0; via < vias_at_once; ++via) least = std::min(least, to_via[via] + onward[via][to]);
    times[to] = least;
  }
}

}  // namespace

Matrix shortest_ways(Matrix ways) {
  const std::size_t size = ways.size();
  for (std::size_t first = 0; first < size; first += vias_at_once) {
    Vias vias{first, 0, Matrix(vias_at_once, std::vector(size, never))};
    for (; vias.count < vias_at_once && first + vias.count < size; ++vias.count) {
      std::vector<double> row = ways[first + vias.count];
      shorten_by(vias, row);
      vias.onward[vias.count] = std::move(row);
    }
    parallel_ranges(size, 128, [&](std::size_t begin, std::size_t end) {
      for (std::size_t from = begin; from < end; ++from) shorten_by(vias, ways[from]);
    });
  }
  return ways;
}

}  // namespace tourloop
