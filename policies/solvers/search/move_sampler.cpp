#include "policies/solvers/search/move_sampler.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

namespace tourloop {
namespace {

/// Of two runs that lie side by side, the shorter is the one that is turned round.
bool turns_second(const MoveSampler::Candidate& candidate) {
  return candidate.end - candidate.middle < candidate.middle - candidate.first;
}

inline double work_of_exchange(const CurrentSolution::Legs& legs, const MoveSampler::Candidate& candidate) {
  const auto [first, middle, end, unused] = candidate;
  return legs.between(first - 1, middle) + legs.between(end - 1, first) + legs.between(middle - 1, end) -
         legs.into[first] - legs.into[middle] - legs.into[end];
}

inline double work_of_turned_exchange(const CurrentSolution& solution, const CurrentSolution::Legs& legs,
                                      const MoveSampler::Candidate& candidate) {
  const auto [first, middle, end, unused] = candidate;
  const bool second = turns_second(candidate);
  return legs.between(first - 1, second ? end - 1 : middle) +
         legs.between(second ? middle : end - 1, second ? first : middle - 1) +
         legs.between(second ? middle - 1 : first, end) +
         solution.work_of_turning(second ? middle : first, second ? end : middle) - legs.into[first] -
         legs.into[middle] - legs.into[end];
}

inline double work_of_reversal(const CurrentSolution& solution, const CurrentSolution::Legs& legs, int first, int end) {
  return legs.between(first - 1, end - 1) + legs.between(first, end) + solution.work_of_turning(first, end) -
         legs.into[first] - legs.into[end];
}

/// `a` and `b` aren't side by side.
inline double work_of_swap(const CurrentSolution::Legs& legs, int a, int b) {
  return legs.between(a - 1, b) + legs.between(b, a + 1) + legs.between(b - 1, a) + legs.between(a, b + 1) -
         legs.into[a] - legs.into[a + 1] - legs.into[b] - legs.into[b + 1];
}

}  // namespace

MoveTables::MoveTables(const Round& round) : near(round.size() + 1) {
  const int stops = round.size();
  if (stops < 2) return;
  for (std::size_t i = 0; i < size; ++i) {
    const double share = (static_cast<double>(i) + 0.5) / size;
    const auto distance = static_cast<int>(std::pow(stops, std::pow(share, 0.8)));
    distances[i] = i % 2 == 0 ? -distance : 1 + distance;
    lengths[i] = static_cast<int>(std::pow(std::max(stops / 3, 2), share * share));
    exponentials[i] = -std::log(share);
  }
  Order others = round.file_order();
  for (int stop = 0; stop <= stops; ++stop) {
    const auto kept = static_cast<std::ptrdiff_t>(std::min<std::size_t>(neighbours, others.size() - 1));
    std::ranges::partial_sort(others, others.begin() + kept, {}, [&](int other) {
      return std::pair(other == stop ? never : round.work(other, stop), other);
    });
    for (std::size_t i = 0; i < neighbours; ++i) near[stop][i] = others[i % kept];
  }
}

template <MoveSampler::Kind OfKind, bool ToNeighbour>
std::size_t MoveSampler::fill_batch(const CurrentSolution& solution, double most_work) {
  kind_ = OfKind;
  const int stops = solution.size();
  const CurrentSolution::Legs legs = solution.legs();
  const auto after_neighbour = [&](int position, std::uint64_t bits) {
    return solution.position_of(tables_.near[legs.stops[position]][bits % MoveTables::neighbours]) + 1;
  };
  // Three short loops, since in one each move would be too long a chain for the processor to overlap with the next.
  std::array<std::uint64_t, batch_size> draws;  // NOLINT(*-member-init)
  std::ranges::generate(draws, std::ref(random_));
  for (std::size_t i = 0; i < batch_size; ++i) {
    const std::uint64_t bits = draws[i];
    const std::uint64_t more = bits >> MoveTables::bits;
    const auto from = static_cast<int>((bits >> 32U) * stops >> 32U);
    const int to = ToNeighbour ? after_neighbour(from, bits)
                               : std::clamp(from + tables_.distances[bits % MoveTables::size], 0, stops);
    if constexpr (OfKind == Kind::swap) {
      batch_[i] = {std::min(from, to), 0, std::min(std::max(from, to), stops - 1)};
    } else if constexpr (OfKind == Kind::reversal) {
      batch_[i] = {std::min(from + 1, to), 0, std::max(from + 1, to)};
    } else {
      int cut = std::min(from + tables_.lengths[more % MoveTables::size], stops);
      if constexpr (OfKind == Kind::joined_block) cut = after_neighbour(to, more);
      if constexpr (OfKind == Kind::turned_block) cut = std::min(from + 2 + static_cast<int>(more % 2), stops);
      const int first = std::min({from, to, cut});
      const int end = std::max({from, to, cut});
      batch_[i] = {first, from + to + cut - first - end, end};
    }
  }
  std::uint32_t kept = 0;
  for (std::size_t i = 0; i < batch_size; ++i) {
    Candidate& candidate = batch_[i];
    bool is_move = candidate.end - candidate.first > 1;
    if constexpr (OfKind == Kind::swap) {
      candidate.added_work = work_of_swap(legs, candidate.first, candidate.end);
    } else if constexpr (OfKind == Kind::reversal) {
      candidate.added_work = work_of_reversal(solution, legs, candidate.first, candidate.end);
    } else {
      is_move = std::min(candidate.middle - candidate.first, candidate.end - candidate.middle) > 0;
      candidate.added_work = OfKind == Kind::turned_block ? work_of_turned_exchange(solution, legs, candidate)
                                                          : work_of_exchange(legs, candidate);
    }
    kept |= (static_cast<std::uint32_t>(is_move) & static_cast<std::uint32_t>(candidate.added_work <= most_work)) << i;
  }
  std::size_t count = 0;
  for (; kept != 0; kept &= kept - 1) batch_[count++] = batch_[std::countr_zero(kept)];
  return count;
}

std::span<const MoveSampler::Candidate> MoveSampler::next_batch(const CurrentSolution& solution, double most_work) {
  using enum Kind;
  static constexpr std::array turns{
      &MoveSampler::fill_batch<joined_block, true>, &MoveSampler::fill_batch<block, true>,
      &MoveSampler::fill_batch<reversal, true>,     &MoveSampler::fill_batch<joined_block, true>,
      &MoveSampler::fill_batch<block, false>,       &MoveSampler::fill_batch<swap, true>,
      &MoveSampler::fill_batch<joined_block, true>, &MoveSampler::fill_batch<block, true>,
      &MoveSampler::fill_batch<turned_block, true>, &MoveSampler::fill_batch<joined_block, false>,
      &MoveSampler::fill_batch<block, false>,       &MoveSampler::fill_batch<swap, false>,
      &MoveSampler::fill_batch<reversal, false>};
  return std::span(batch_).first((this->*turns.at(batches_++ % turns.size()))(solution, most_work));
}

Move MoveSampler::move_of(const Candidate& candidate) const {
  if (kind_ == Kind::swap) return Move::swap(candidate.first, candidate.end);
  if (kind_ == Kind::reversal) return Move::reversal(candidate.first, candidate.end);
  const bool turns = kind_ == Kind::turned_block;
  return turns_second(candidate)
             ? Move::relocation(candidate.middle, candidate.end - candidate.middle, candidate.first, turns)
             : Move::relocation(candidate.first, candidate.middle - candidate.first, candidate.end, turns);
}

}  // namespace tourloop
