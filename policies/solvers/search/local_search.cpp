#include "policies/solvers/search/local_search.hpp"

#include <array>
#include <cmath>
#include <optional>

#include "sim/sampler.hpp"

namespace tourloop {
namespace {

/// The limit under which a move is a real gain, and not rounding.
double below(double cost) { return cost * (1 - 1e-12); }

/// Random moves, most of them short or joining stops that lie close together.
class MovePicker {
 public:
  MovePicker(const Round& round, std::uint64_t stream) : random_(stream), near_(round.size() + 1) {
    const int stops = round.size();
    for (std::size_t i = 0; i < table_size; ++i) {
      const double share = (static_cast<double>(i) + 0.5) / table_size;
      distances_[i] = static_cast<int>(std::pow(stops, std::pow(share, 0.8)));
      lengths_[i] = static_cast<int>(std::pow(std::max(stops / 3, 2), share * share));
      luck_[i] = -std::log(share);
    }
    Order others = round.file_order();
    for (int stop = 1; stop <= stops; ++stop) {
      const auto kept = static_cast<std::ptrdiff_t>(std::min<std::size_t>(neighbours, others.size() - 1));
      std::ranges::partial_sort(others, others.begin() + kept, {}, [&](int other) {
        return std::pair(other == stop ? never : round.work(other, stop), other);
      });
      for (std::size_t i = 0; i < neighbours; ++i) near_[stop][i] = others[i % kept];
    }
  }

  /// Empty where the dice gave no move.
  std::optional<Move> pick(const HeldOrder& held) {
    bits_ = random_();
    const int stops = held.size();
    const auto from = static_cast<int>(take(20) * stops >> 20U);
    const std::size_t far = take(table_bits);
    int to = 0;
    if (take(1) == 0) {
      to = held.position_of(near_[held.stop_at(from)][far % neighbours]) + 1;
    } else {
      to = take(1) == 0 ? from - distances_[far] : from + 1 + distances_[far];
    }
    if (to < 0 || to > stops || to == from) return std::nullopt;

    const std::size_t kind = take(3);
    if (kind == 0) return to < stops ? std::optional(Move::swap(std::min(from, to), std::max(from, to))) : std::nullopt;
    if (kind == 1) {
      const Move move = to < from ? Move::reversal(to, from + 1) : Move::reversal(from + 1, to);
      return move.end - move.first > 1 ? std::optional(move) : std::nullopt;
    }
    int length = lengths_[take(table_bits)];
    // The stop that loses its predecessor gets a near one too.
    if (kind >= 5 && to < stops) length = held.position_of(near_[held.stop_at(to)][take(3)]) + 1 - from;
    if (length < 1 || from + length > stops || (to > from && to <= from + length)) return std::nullopt;
    return Move::relocation(from, length, to, kind == 2 && length <= 3);
  }

  /// An exponential draw, from the bits that the last `pick` left.
  double luck() { return luck_[take(table_bits)]; }

 private:
  static constexpr unsigned table_bits = 10;
  static constexpr std::size_t table_size = 1U << table_bits;
  static constexpr std::size_t neighbours = 8;

  std::size_t take(unsigned count) {
    const std::uint64_t taken = bits_ & ((std::uint64_t{1} << count) - 1);
    bits_ >>= count;
    return taken;
  }

  KeyedGenerator random_;
  std::uint64_t bits_ = 0;
  std::vector<std::array<int, neighbours>> near_;
  std::array<int, table_size> distances_{};
  std::array<int, table_size> lengths_{};
  std::array<double, table_size> luck_{};
};

/// What random moves add to the held order's cost, ascending, without those that add nothing or aren't allowed.
std::vector<double> sampled_rises(HeldOrder& held, MovePicker& picker) {
  constexpr int samples = 2000;
  std::vector<double> rises;
  for (int i = 0; i < samples; ++i) {
    const auto move = picker.pick(held);
    if (!move) continue;
    const double rise = held.cost_after(*move, never) - held.cost();
    if (rise > 1e-9 * held.cost() && rise < never) rises.push_back(rise);
  }
  std::ranges::sort(rises);
  return rises;
}

}  // namespace

bool descend(HeldOrder& held, int first, int end, int reach) {
  constexpr int longest_block = 3;
  const int stops = held.size();
  const auto improve_between = [&](int a, int b) {
    const auto improves = [&](const Move& move) { return held.try_move(move, below(held.cost())); };
    if (improves(Move::swap(a, b)) || (b > a + 2 && improves(Move::reversal(a, b + 1)))) return true;
    for (int length = 1; length <= longest_block; ++length) {
      if (a + length <= b && improves(Move::relocation(a, length, b + 1))) return true;
      if (b + length <= stops && improves(Move::relocation(b, length, a))) return true;
    }
    return false;
  };
  bool improved = false;
  for (bool again = true; again && held.cost() > 0;) {
    again = false;
    for (int a = first; a < std::min(end, stops); ++a) {
      for (int b = a + 1; b < std::min(stops, a + reach); ++b) again = improve_between(a, b) || again;
    }
    improved = improved || again;
  }
  return improved;
}

void anneal(HeldOrder& held, const Round& round, const Annealing& settings) {
  if (held.size() < 2 || held.cost() == 0) return;
  MovePicker picker(round, settings.stream);
  const std::vector<double> rises = sampled_rises(held, picker);
  if (rises.empty()) return;
  const double hottest = settings.heat * 0.3 * rises[rises.size() / 10];
  const double coldest = std::min(hottest / 4, 0.1 * rises[rises.size() / 50]);

  constexpr int moves_at_one_temperature = 512;
  const double begun = held.effort();
  Order best = held.order();
  double best_cost = held.cost();
  for (double done = 0, reported = 0; done < 1 && best_cost > 0; done = (held.effort() - begun) / settings.effort) {
    const double temperature = hottest * std::pow(coldest / hottest, done);
    for (int i = 0; i < moves_at_one_temperature; ++i) {
      const auto move = picker.pick(held);
      if (!move || !held.try_move(*move, held.cost() + temperature * picker.luck())) continue;
      if (held.cost() < below(best_cost)) {
        best = held.order();
        best_cost = held.cost();
      }
    }
    if (settings.on_progress && done > reported + 0.01) settings.on_progress(reported = done);
  }
  held.hold(best);
}

}  // namespace tourloop
