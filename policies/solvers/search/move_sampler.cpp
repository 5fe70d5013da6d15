#include "policies/solvers/search/move_sampler.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

namespace tourloop {
namespace {

/// Of two runs that lie side by side, the shorter is the one that is turned round.
bool turns_second(const MoveSampler::Pick& pick) { return pick.end - pick.middle < pick.middle - pick.first; }

inline double work_of_exchange(const CurrentSolution::Legs& legs, const MoveSampler::Pick& pick) {
  const auto [first, middle, end, unused] = pick;
  return legs.between(first - 1, middle) + legs.between(end - 1, first) + legs.between(middle - 1, end) -
         legs.into[first] - legs.into[middle] - legs.into[end];
}

inline double work_of_turned_exchange(const CurrentSolution& held, const CurrentSolution::Legs& legs,
                                      const MoveSampler::Pick& pick) {
  const auto [first, middle, end, unused] = pick;
  const bool second = turns_second(pick);
  return legs.between(first - 1, second ? end - 1 : middle) +
         legs.between(second ? middle : end - 1, second ? first : middle - 1) +
         legs.between(second ? middle - 1 : first, end) +
         held.work_of_turning(second ? middle : first, second ? end : middle) - legs.into[first] - legs.into[middle] -
         legs.into[end];
}

inline double work_of_reversal(const CurrentSolution& held, const CurrentSolution::Legs& legs, int first, int end) {
  return legs.between(first - 1, end - 1) + legs.between(first, end) + held.work_of_turning(first, end) -
         legs.into[first] - legs.into[end];
}

/// `a` and `b` aren't side by side.
inline double work_of_swap(const CurrentSolution::Legs& legs, int a, int b) {
  return legs.between(a - 1, b) + legs.between(b, a + 1) + legs.between(b - 1, a) + legs.between(a, b + 1) -
         legs.into[a] - legs.into[a + 1] - legs.into[b] - legs.into[b + 1];
}

}  // namespace

MoveSampler::MoveSampler(const Round& round, std::uint64_t stream) : random_(stream), near_(round.size() + 1) {
  const int stops = round.size();
  for (std::size_t i = 0; i < table_size; ++i) {
    const double share = (static_cast<double>(i) + 0.5) / table_size;
    const auto distance = static_cast<int>(std::pow(stops, std::pow(share, 0.8)));
    distances_[i] = i % 2 == 0 ? -distance : 1 + distance;
    lengths_[i] = static_cast<int>(std::pow(std::max(stops / 3, 2), share * share));
    luck_[i] = -std::log(share);
  }
  Order others = round.file_order();
  for (int stop = 0; stop <= stops; ++stop) {
    const auto kept = static_cast<std::ptrdiff_t>(std::min<std::size_t>(neighbours, others.size() - 1));
    std::ranges::partial_sort(others, others.begin() + kept, {}, [&](int other) {
      return std::pair(other == stop ? never : round.work(other, stop), other);
    });
    for (std::size_t i = 0; i < neighbours; ++i) near_[stop][i] = others[i % kept];
  }
}

template <MoveSampler::Kind OfKind, bool ToNeighbour>
std::size_t MoveSampler::fill_hand(const CurrentSolution& held, double most_work) {
  kind_ = OfKind;
  const int stops = held.size();
  const CurrentSolution::Legs legs = held.legs();
  const auto after_neighbour = [&](int position, std::uint64_t bits) {
    return held.position_of(near_[legs.stops[position]][bits % neighbours]) + 1;
  };
  // Three short loops, since in one each move would be too long a chain for the processor to overlap with the next.
  std::array<std::uint64_t, hand_size> dice;  // NOLINT(*-member-init)
  std::ranges::generate(dice, std::ref(random_));
  for (std::size_t card = 0; card < hand_size; ++card) {
    const std::uint64_t bits = dice[card];
    const std::uint64_t more = bits >> table_bits;
    const auto from = static_cast<int>((bits >> 32U) * stops >> 32U);
    const int to =
        ToNeighbour ? after_neighbour(from, bits) : std::clamp(from + distances_[bits % table_size], 0, stops);
    if constexpr (OfKind == Kind::swap) {
      hand_[card] = {std::min(from, to), 0, std::min(std::max(from, to), stops - 1)};
    } else if constexpr (OfKind == Kind::reversal) {
      hand_[card] = {std::min(from + 1, to), 0, std::max(from + 1, to)};
    } else {
      int cut = std::min(from + lengths_[more % table_size], stops);
      if constexpr (OfKind == Kind::joined_block) cut = after_neighbour(to, more);
      if constexpr (OfKind == Kind::turned_block) cut = std::min(from + 2 + static_cast<int>(more % 2), stops);
      const int first = std::min({from, to, cut});
      const int end = std::max({from, to, cut});
      hand_[card] = {first, from + to + cut - first - end, end};
    }
  }
  std::uint32_t kept = 0;
  for (std::size_t card = 0; card < hand_size; ++card) {
    Pick& pick = hand_[card];
    bool is_move = pick.end - pick.first > 1;
    if constexpr (OfKind == Kind::swap) {
      pick.added_work = work_of_swap(legs, pick.first, pick.end);
    } else if constexpr (OfKind == Kind::reversal) {
      pick.added_work = work_of_reversal(held, legs, pick.first, pick.end);
    } else {
      is_move = std::min(pick.middle - pick.first, pick.end - pick.middle) > 0;
      pick.added_work =
          OfKind == Kind::turned_block ? work_of_turned_exchange(held, legs, pick) : work_of_exchange(legs, pick);
    }
    kept |= (static_cast<std::uint32_t>(is_move) & static_cast<std::uint32_t>(pick.added_work <= most_work)) << card;
  }
  std::size_t count = 0;
  for (; kept != 0; kept &= kept - 1) hand_[count++] = hand_[std::countr_zero(kept)];
  return count;
}

std::span<const MoveSampler::Pick> MoveSampler::deal(const CurrentSolution& held, double most_work) {
  using enum Kind;
  static constexpr std::array turns{
      &MoveSampler::fill_hand<joined_block, true>, &MoveSampler::fill_hand<block, true>,
      &MoveSampler::fill_hand<reversal, true>,     &MoveSampler::fill_hand<joined_block, true>,
      &MoveSampler::fill_hand<block, false>,       &MoveSampler::fill_hand<swap, true>,
      &MoveSampler::fill_hand<joined_block, true>, &MoveSampler::fill_hand<block, true>,
      &MoveSampler::fill_hand<turned_block, true>, &MoveSampler::fill_hand<joined_block, false>,
      &MoveSampler::fill_hand<block, false>,       &MoveSampler::fill_hand<swap, false>,
      &MoveSampler::fill_hand<reversal, false>};
  return std::span(hand_).first((this->*turns.at(hands_++ % turns.size()))(held, most_work));
}

Move MoveSampler::move_of(const Pick& pick) const {
  if (kind_ == Kind::swap) return Move::swap(pick.first, pick.end);
  if (kind_ == Kind::reversal) return Move::reversal(pick.first, pick.end);
  const bool turns = kind_ == Kind::turned_block;
  return turns_second(pick) ? Move::relocation(pick.middle, pick.end - pick.middle, pick.first, turns)
                            : Move::relocation(pick.first, pick.middle - pick.first, pick.end, turns);
}

}  // namespace tourloop
