#include "policies/solvers/recursion/rule_book.hpp"

#include <utility>

#include "policies/dispatch_rule.hpp"
#include "policies/solvers/recursion/playbook.hpp"
#include "sim/rules.hpp"

namespace tourloop {
namespace {

/// Where a vehicle is in a book: at `place`, the last stop of `node`.
struct Bookmark {
  StateNode node;
  int visited = 0;
  int place = 0;
  std::size_t state = 0;
};

Bookmark next_bookmark(const RuleBook& book, const Bookmark& from, std::size_t rule, double time) {
  const int skip = book.layers[from.visited].next.at(rule, time);
  const int position = from.node.first_open + skip;
  const StateNode node = from.node.after(skip);
  return {node, from.visited + 1, book.graph.order()[position], book.graph.state(node, position)};
}

double stopover_in(const RuleBook& book, const Bookmark& at, std::size_t rule, double arrival) {
  return book.round.stopover_for(at.place, book.stay_at(at.visited, rule, at.place, arrival));
}

/// Finds its state anew at each decision, so that it can be asked about any situation.
class BookPolicy : public Policy {
 public:
  explicit BookPolicy(const RuleBook& book) : book_(book), round_(book.round) { forget_legs(); }

  void begin_day(std::int64_t /*day*/) override {
    committed_.reset();
    forget_legs();
  }

  int next_stop(const Situation& now) override {
    committed_.reset();
    const auto here = locate(now);
    if (!here) return first_open(now);
    read_visits(now);
    const Bookmark next = next_bookmark(book_, *here, rule_of(*here, belief_), now.time);
    if (book_.stopover_at == StopoverAt::departure) {
      const double planned_arrival = round_.arrival(here->place, next.place, now.time);
      committed_ = {round_.numbers[next.place], stopover_in(book_, next, next.state, planned_arrival)};
    }
    return round_.numbers[next.place];
  }

  double stopover(const Situation& now) override {
    const auto committed = std::exchange(committed_, std::nullopt);
    if (committed && committed->first == now.at) return committed->second;
    const auto here = locate(now);
    const int place = round_.places[now.at];
    if (!here) return round_.stopover_for(place, dispatch_stopover(round_.stops[place], round_.due_at, now.time));
    read_visits(now);
    if (!book_.day_reader) return stopover_in(book_, *here, here->state, now.time);
    DayBelief belief = belief_;
    read_leg(now, now.at, now.time - now.queued, now.travelled, belief);
    return stopover_in(book_, *here, rule_of(*here, belief), now.time);
  }

 private:
  std::optional<Bookmark> locate(const Situation& now) {
    open_.clear();
    for (const int stop : now.unvisited) {
      if (round_.places[stop] == 0) return std::nullopt;
      open_.push_back(round_.places[stop]);
    }
    const auto node = book_.graph.node_with_open(open_);
    if (!node) return std::nullopt;
    const int visited = round_.size() - static_cast<int>(open_.size());
    if (visited == 0) return Bookmark{};
    const int place = round_.places[now.at];
    const int position = book_.graph.position_of(place);
    if (place == 0 || position < book_.graph.first_last(*node) || !node->has_visited(position)) return std::nullopt;
    if (!book_.graph.can_enter(*node, position)) return std::nullopt;
    return Bookmark{*node, visited, place, book_.graph.state(*node, position)};
  }

  [[nodiscard]] int first_open(const Situation& now) const {
    return std::ranges::min(now.unvisited, {}, [&](int stop) { return book_.graph.position_of(round_.places[stop]); });
  }

  void forget_legs() {
    legs_read_ = 0;
    if (book_.day_reader) belief_ = book_.day_reader->first_belief();
  }

  /// Takes in the visits that are new since the last decision.
  void read_visits(const Situation& now) {
    if (!book_.day_reader) return;
    if (now.visits.size() < legs_read_ || (legs_read_ > 0 && now.visits[legs_read_ - 1].arrival != last_arrival_)) {
      forget_legs();
    }
    for (; legs_read_ < now.visits.size(); ++legs_read_) {
      const Visit& visit = now.visits[legs_read_];
      read_leg(now, visit.stop, visit.arrival, visit.travelled, belief_);
      last_arrival_ = visit.arrival;
    }
  }

  /// Adds the first leg that has not been read to `belief`.
  void read_leg(const Situation& now, int to, double arrival, double travelled, DayBelief& belief) const {
    const int from = legs_read_ == 0 ? round_.origin : now.visits[legs_read_ - 1].stop;
    const double work = round_.roads->speed(from, to).work_between(arrival - travelled, arrival);
    book_.day_reader->learn(belief, static_cast<int>(legs_read_), from, to, work);
  }

  [[nodiscard]] std::size_t rule_of(const Bookmark& at, const DayBelief& belief) const {
    if (!book_.day_reader) return at.state;
    return at.state * book_.day_reader->levels() + book_.day_reader->level_of(belief, at.visited);
  }

  const RuleBook& book_;
  const Round& round_;
  Order open_;
  std::optional<std::pair<int, double>> committed_;
  std::size_t legs_read_ = 0;
  double last_arrival_ = 0;
  DayBelief belief_{};
};

class BookStrategy : public Strategy {
 public:
  BookStrategy(std::shared_ptr<const RuleBook> book, StrategyFacts facts)
      : book_(std::move(book)), facts_(std::move(facts)) {}

  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override { return std::make_unique<BookPolicy>(*book_); }
  [[nodiscard]] StrategyFacts facts() const override { return facts_; }
  [[nodiscard]] std::optional<DecisionTable> decisions() const override { return book_->decisions; }

 private:
  std::shared_ptr<const RuleBook> book_;
  StrategyFacts facts_;
};

class LockstepBookStrategy : public BookStrategy, public Playbook {
 public:
  LockstepBookStrategy(const std::shared_ptr<const RuleBook>& book, StrategyFacts facts)
      : BookStrategy(book, std::move(facts)), Playbook(*book) {}
};

}  // namespace

std::vector<StateNode> RuleBook::nodes_in_use() const {
  return graph.nodes_reached([&](int visited, std::uint32_t state) {
    std::uint32_t skips = 0;
    for (const int skip : layers[visited].next.values_of(state)) skips |= 1U << skip;
    return skips;
  });
}

Plan RuleBook::plan() const {
  Plan plan{{}, std::vector<double>(round.stops.size())};
  plan.start = start;
  double time = round.time + start;
  for (Bookmark at; at.visited < round.size();) {
    const Bookmark next = next_bookmark(*this, at, at.state, time);
    const double arrival = round.arrival(at.place, next.place, time);
    plan.order.push_back(next.place);
    plan.stopovers[next.place] = stay_at(next.visited, next.state, next.place, arrival);
    time = serve(round.stops[next.place], round.due_at, arrival, plan.stopovers[next.place]).completion;
    at = next;
  }
  plan.cost = cost_of(round, plan);
  return plan;
}

std::shared_ptr<const Strategy> book_strategy(std::shared_ptr<const RuleBook> book, StrategyFacts facts) {
  facts.planned_start = book->start;
  const bool from_depot = book->round.stops.size() == book->round.places.size();
  if (from_depot && !book->day_reader) return std::make_shared<LockstepBookStrategy>(book, std::move(facts));
  return std::make_shared<BookStrategy>(std::move(book), std::move(facts));
}

}  // namespace tourloop
