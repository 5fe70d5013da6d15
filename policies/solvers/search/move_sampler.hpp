#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "policies/solvers/search/current_solution.hpp"
#include "sim/traffic/sampler.hpp"

// Move sampling for simulated annealing, with candidate lists of near neighbours.
// Invariant: a candidate's `added_work` is what its move adds to the current order's.

namespace tourloop {

/// What the samplers of one round draw from. Making it takes as long as thousands of moves.
struct MoveTables {
  static constexpr unsigned bits = 10;
  static constexpr std::size_t size = 1U << bits;
  static constexpr std::size_t neighbours = 8;

  explicit MoveTables(const Round& round);

  std::vector<std::array<int, neighbours>> near;  ///< By stop: those from which it is nearest.
  std::array<int, size> distances{};              ///< Of either sign.
  std::array<int, size> lengths{};
  std::array<double, size> exponentials{};
};

/// Draws random moves, most of them short or joining stops that lie close together.
///
/// Most moves add so much work that they never pay. Those of one batch are of one kind, and are made and sifted by
/// their work with no branch, in a tenth of the time that estimating them would take.
class MoveSampler {
 public:
  static constexpr std::size_t batch_size = 16;

  struct Candidate {
    int first = 0;
    int middle = 0;
    int end = 0;
    double added_work = 0;
  };

  MoveSampler(MoveTables tables, std::uint64_t stream) : tables_(std::move(tables)), random_(stream) {}

  /// Those of a new batch that add no more than `most_work`. They last until the next.
  std::span<const Candidate> next_batch(const CurrentSolution& solution, double most_work);
  /// `candidate` is of the last batch.
  [[nodiscard]] Move move_of(const Candidate& candidate) const;
  /// An exponential draw.
  double exponential() { return tables_.exponentials[random_() % MoveTables::size]; }

 private:
  /// The first three exchange two runs that lie side by side: one of any length, one that gets near neighbours at both
  /// ends, or a short one that is turned round.
  enum class Kind { block, joined_block, turned_block, reversal, swap };

  template <Kind OfKind, bool ToNeighbour>
  std::size_t fill_batch(const CurrentSolution& solution, double most_work);

  MoveTables tables_;
  KeyedGenerator random_;
  std::size_t batches_ = 0;
  Kind kind_ = Kind::block;
  std::array<Candidate, batch_size> batch_{};
};

}  // namespace tourloop
