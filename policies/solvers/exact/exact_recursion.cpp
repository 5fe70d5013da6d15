#include "policies/solvers/exact/exact_recursion.hpp"

#include <utility>

#include "policies/solvers/exact/decision_table.hpp"
#include "policies/solvers/exact/order_stopovers.hpp"
#include "policies/solvers/exact/screened_leg_step.hpp"
#include "policies/solvers/exact/stop_step.hpp"
#include "policies/solvers/exact/tour_ends.hpp"
#include "policies/solvers/recursion/sweep.hpp"

namespace tourloop {
namespace {

class ExactRecursion {
 public:
  using Element = Piece;
  struct Value {
    StoredArray<Piece> pieces;
    std::size_t size = 0;
  };

  ExactRecursion(RuleBook& book, const Frames& frames)
      : book_(book),
        frames_(frames),
        rounding_(book.round),
        wage_from_(wage_origin(book.round)),
        home_(home_curve(book.round, wage_from_)) {}

  [[nodiscard]] Value home() const { return {borrowed(home_.data()), home_.size()}; }
  void begin_layer(int /*visited*/) {}

  class Worker {
   public:
    Worker(ExactRecursion& recursion, ValueStore<Piece>& store)
        : book_(recursion.book_),
          frames_(recursion.frames_),
          store_(store),
          rounding_(recursion.rounding_),
          wage_from_(recursion.wage_from_),
          trimmed_(rounding_),
          legs_(book_.round, rounding_),
          stops_(rounding_, book_.round.due_at, wage_from_) {}

    void solve(const NodeStops& node, std::span<const Value> values, std::span<Value> arrivals, LayerRules& rules) {
      onward_.clear();
      for (std::size_t i = 0; i < values.size(); ++i) {
        onward_.push_back({node.nexts[i].stop, {values[i].pieces.get(), values[i].size}});
      }
      legs_.frame(frames_.from(node.visited), frames_.until(node.visited));
      legs_.begin_node(node.entered, onward_);
      for (std::size_t i = 0; i < node.lasts.size(); ++i) {
        const int last = node.lasts[i];
        if (!node.can_enter(last)) {
          rules.leave_blank();
          continue;
        }
        const LowerEnvelope& leaving = legs_.best_of(last);
        write_next_rule(node, leaving, rules.next);
        if (node.visited > 0) {
          const Curve arriving = frames_.trimmed(stops_.on_arrival(leaving.curve(), book_.round.stops[last], rules.aim),
                                                 node.visited, trimmed_);
          arrivals[i].size = arriving.size();
          std::ranges::copy(arriving, store_.add(last, arriving.size(), arrivals[i].pieces).begin());
        } else {
          book_.start = best_start(book_.round, rounding_, leaving.curve());
          const double time = book_.round.time + book_.start;
          book_.cost = value_at(leaving.curve(), time) - wage_until(book_.round, wage_from_, time);
          book_.decisions = exact_decisions(book_.round, rounding_, onward_, wage_from_);
        }
      }
    }

   private:
    void write_next_rule(const NodeStops& node, const LowerEnvelope& leaving, NextRules& rules) const {
      const auto owners = leaving.owners();
      const auto skip_of = [&](std::size_t piece) { return static_cast<std::uint8_t>(node.nexts[owners[piece]].skip); };
      const std::size_t first = book_.round.duration_cost == 0 ? 0 : piece_at(leaving.curve(), wage_from_);
      rules.begin(skip_of(first));
      for (std::size_t i = first + 1; i < owners.size(); ++i) {
        if (owners[i] != owners[i - 1]) rules.switch_at(switching_time(leaving.curve()[i].from, rounding_), skip_of(i));
      }
    }

    RuleBook& book_;
    const Frames& frames_;
    ValueStore<Piece>& store_;
    Rounding rounding_;
    double wage_from_;
    CurveBuilder trimmed_;
    ScreenedLegStep legs_;
    StopStep stops_;
    std::vector<Onward> onward_;
  };

 private:
  RuleBook& book_;
  const Frames& frames_;
  Rounding rounding_;
  double wage_from_;
  OwnedCurve home_;
};

}  // namespace

RuleBook solve_exactly(Round round, StateGraph graph, const std::string& task, const Progress& progress) {
  const Frames frames = Frames::are_needed(round, graph.width())
                            ? Frames::around(round, plan_along(round, graph.order()), graph.width())
                            : Frames();
  RuleBook book{std::move(round), std::move(graph)};
  ExactRecursion recursion(book, frames);
  SweepWatch watch(book.graph, task, progress);
  book.layers = sweep_backwards(book.graph, recursion, watch);
  if (frames.hold_all_times()) return book;
  book.cost = book.plan().cost;
  book.decisions = narrowed(*book.decisions, frames.from(0), frames.latest_start());
  return book;
}

double exact_memory(const Round& round, int width) {
  const GraphSize size = graph_size(round, width);
  double changes = 0;
  for (const SpeedProfile& speed : round.speed_bounds())
    changes = std::max(changes, static_cast<double>(speed.changes().size()));
  constexpr double changes_in_a_frame = 12;
  if (Frames::are_needed(round, width)) changes = std::min(changes, changes_in_a_frame);
  // Fitted to measured solves. The widest layer of every order has half the stops open; a corridor's first has all.
  const double open = round.size() * (width >= round.size() ? 0.5 : 1);
  const double pieces = open * (3.5 + changes);
  const double rule_bytes = 30 + 9 * (0.25 * std::min(width, round.size()) + changes);
  return size.states * rule_bytes + size.widest_layer * (sizeof(Piece) * pieces + 100);
}

}  // namespace tourloop
