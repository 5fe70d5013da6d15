#include "policies/solvers/recursion/playbook.hpp"

#include <cmath>
#include <limits>

namespace tourloop {

Playbook::Playbook(const RuleBook& book) : book_(book), choices_(1) {
  // The choices that lead into the layer being written, and their nodes.
  std::size_t first_leading_in = 0;
  std::vector<StateNode> nodes(1);
  for (int visited = 0; visited < book.graph.stops(); ++visited) {
    const std::size_t first_of_layer = choices_.size();
    std::vector<std::uint32_t> first_choices(book.graph.layer_states(visited));
    std::vector<StateNode> next_nodes;
    for (std::size_t i = first_leading_in; i < first_of_layer; ++i) {
      const std::uint32_t state = choices_[i].state;
      const bool is_new = first_choices[state] == 0;
      if (is_new) first_choices[state] = static_cast<std::uint32_t>(choices_.size());
      choices_[i].onward = first_choices[state];
      if (!is_new) continue;

      const StateNode node = nodes[i - first_leading_in];
      const auto skips = book.layers[visited].next.values_of(state);
      const auto switches = book.layers[visited].next.times_of(state);
      for (std::size_t k = 0; k < skips.size(); ++k) {
        const int position = node.first_open + skips[k];
        next_nodes.push_back(node.after(skips[k]));
        const std::uint32_t next = book.graph.state(next_nodes.back(), position);
        const auto aims = book.layers[visited + 1].aim.values_of(next);
        const bool is_plain = aims.size() == 1 && book.round.stays.empty();
        choices_.push_back({k < switches.size() ? switches[k] : never,
                            is_plain ? aims.front() : std::numeric_limits<double>::quiet_NaN(),
                            book.graph.order()[position], next});
      }
    }
    first_leading_in = first_of_layer;
    nodes = std::move(next_nodes);
  }
}

inline double Playbook::stopover_for(const Choice& choice, int visited, double arrival) const {
  const Stop& stop = book_.round.stops[choice.place];
  if (std::isnan(choice.aim)) {
    return book_.round.stopover_for(choice.place, book_.stay_at(visited + 1, choice.state, choice.place, arrival));
  }
  return stopover_towards(choice.aim, stop, std::max(arrival, stop.ready));
}

void Playbook::next_stops(DayBatch& batch) const {
  const Choice* choices = choices_.data();
  const DayBatch::Column<int> at = batch.visited == 0 ? DayBatch::Column<int>{} : batch.next;
  for (std::size_t i = 0; i < batch.size; ++i) batch.state[i] = choices[batch.state[i]].onward;
  // Every day takes one step of its scan in each pass, which has no branch to guess wrong.
  for (std::uint64_t moved = 1; moved != 0;) {
    moved = 0;
    for (std::size_t i = 0; i < batch.size; ++i) {
      const std::uint64_t passed = batch.time[i] >= choices[batch.state[i]].until ? 1 : 0;
      batch.state[i] += passed;
      moved += passed;
    }
    if (moved <= batch.size / 8) break;
  }
  for (std::size_t i = 0; i < batch.size; ++i) {
    while (batch.time[i] >= choices[batch.state[i]].until) ++batch.state[i];
    batch.next[i] = choices[batch.state[i]].place;
  }
  if (book_.stopover_at != StopoverAt::departure) return;
  for (std::size_t i = 0; i < batch.size; ++i) {
    const double planned_arrival = book_.round.arrival(at[i], batch.next[i], batch.time[i]);
    batch.stopover[i] = stopover_for(choices[batch.state[i]], batch.visited, planned_arrival);
  }
}

void Playbook::stopovers(DayBatch& batch) const {
  if (book_.stopover_at == StopoverAt::departure) return;
  for (std::size_t i = 0; i < batch.size; ++i) {
    batch.stopover[i] = stopover_for(choices_[batch.state[i]], batch.visited, batch.time[i]);
  }
}

}  // namespace tourloop
