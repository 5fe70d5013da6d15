#include "scenarios/read/shortest_ways.hpp"

#include <algorithm>
#include <array>

#include "base/parallel.hpp"
#include "base/wide_vectors.hpp"

// A large matrix outgrows every cache, so each pass over it tries several stops as the one to go by. Every sum is that
// of the plain algorithm, to the last bit: saved states know a scenario by its times.

namespace tourloop {
namespace {

constexpr std::size_t vias_at_once = 16;
constexpr std::size_t tile_width = 32;

/// The stops from `first` on, each with its row as the stops before it left it.
class Vias {
 public:
  Vias(std::size_t first, std::size_t size) : first_(first), tiles_((size + tile_width - 1) / tile_width) {}

  [[nodiscard]] std::size_t count() const { return count_; }

  void add(std::vector<double> row) {
    shorten(row);
    for (std::size_t to = 0; to < row.size(); ++to) tiles_[to / tile_width].onward[count_][to % tile_width] = row[to];
    ++count_;
  }

  TOURLOOP_WIDE_VECTORS void shorten(std::vector<double>& row) const {
    std::array<double, vias_at_once> to_via{};
    for (std::size_t via = 0; via < count_; ++via) {
      to_via[via] = row[first_ + via];
      for (std::size_t earlier = 0; earlier < via; ++earlier)
        to_via[via] = std::min(to_via[via], to_via[earlier] + onward(earlier, first_ + via));
    }
    const std::size_t whole_tiles = row.size() / tile_width;
    for (std::size_t tile = 0; tile < whole_tiles; ++tile) {
      std::array<double, tile_width> least{};
      std::copy_n(&row[tile * tile_width], tile_width, least.begin());
      for (std::size_t via = 0; via < count_; ++via) {
        for (std::size_t to = 0; to < tile_width; ++to) {
          const double by_via = to_via[via] + tiles_[tile].onward[via][to];
          least[to] = by_via < least[to] ? by_via : least[to];
        }
      }
      std::ranges::copy(least, &row[tile * tile_width]);
    }
    for (std::size_t to = whole_tiles * tile_width; to < row.size(); ++to) {
      for (std::size_t via = 0; via < count_; ++via) row[to] = std::min(row[to], to_via[via] + onward(via, to));
    }
  }

 private:
  /// The same columns of each via's row.
  struct alignas(64) Tile {
    std::array<std::array<double, tile_width>, vias_at_once> onward;
  };

  [[nodiscard]] double onward(std::size_t via, std::size_t to) const {
    return tiles_[to / tile_width].onward[via][to % tile_width];
  }

  std::size_t first_;
  std::size_t count_ = 0;
  std::vector<Tile> tiles_;
};

}  // namespace

Matrix shortest_ways(Matrix ways) {
  const std::size_t size = ways.size();
  for (std::size_t first = 0; first < size; first += vias_at_once) {
    Vias vias(first, size);
    while (vias.count() < std::min(vias_at_once, size - first)) vias.add(ways[first + vias.count()]);
    parallel_ranges(size, 128, [&](std::size_t begin, std::size_t end) {
      for (std::size_t from = begin; from < end; ++from) vias.shorten(ways[from]);
    });
  }
  return ways;
}

}  // namespace tourloop
