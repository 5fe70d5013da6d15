#include "policies/solvers/recursion/playbook.hpp"

#include <cmath>
#include <limits>

namespace tourloop {

Playbook::Playbook(const RuleBook& book) : book_(book), choices_(1), untils_(1, never) {
  for (const Stop& stop : book.round.stops) stays_.push_back({stop.ready, stop.stopover, stop.min_stopover});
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
        const int place = book.graph.order()[position];
        choices_.push_back({{},
                            is_plain ? aims.front() : std::numeric_limits<double>::quiet_NaN(),
                            book.round.work(choices_[i].place, place),
                            place,
                            next});
        untils_.push_back(k < switches.size() ? switches[k] : never);
      }
    }
    first_leading_in = first_of_layer;
    nodes = std::move(next_nodes);
  }
  link_switches();
}

void Playbook::link_switches() {
  for (Choice& choice : choices_) {
    choice.switches.fill(never);
    for (std::size_t k = 0; k < switches_at_hand && untils_[choice.onward + k] != never; ++k)
      choice.switches[k] = untils_[choice.onward + k];
  }
}

template <class ArrivalOf>
void Playbook::choose_stopovers(DayBatch& batch, const ArrivalOf& arrival_of) const {
  const Choice* const choices = choices_.data();
  const Stay* const stays = stays_.data();
  for (std::size_t i = 0, size = batch.size; i < size; ++i) {
    const Choice& choice = choices[batch.state[i]];
    const double arrival = arrival_of(i, choice);
    const Stay& stay = stays[choice.place];
    batch.stopover[i] = stopover_towards(choice.aim, stay, std::max(arrival, stay.ready));
    if (std::isnan(choice.aim)) [[unlikely]] {
      batch.stopover[i] =
          book_.round.stopover_for(choice.place, book_.stay_at(batch.visited + 1, choice.state, choice.place, arrival));
    }
  }
}

void Playbook::next_stops(DayBatch& batch) const {
  const Choice* const choices = choices_.data();
  const bool commits = book_.stopover_at == StopoverAt::departure;
  const bool plans_through_windows = commits && book_.round.has_windows();
  DayBatch::Column<int> at;  // NOLINT(*-member-init)
  for (std::size_t i = 0, size = batch.size; i < size; ++i) {
    const Choice& last = choices[batch.state[i]];
    const double time = batch.time[i];
    // Counting has no branch to guess wrong.
    std::uint64_t passed = 0;
    for (const double switching : last.switches) passed += time >= switching ? 1 : 0;
    std::uint64_t chosen = last.onward + passed;
    if (passed == switches_at_hand) [[unlikely]] {
      while (time >= untils_[chosen]) ++chosen;
    }
    at[i] = last.place;
    batch.state[i] = chosen;
    batch.next[i] = choices[chosen].place;
  }
  if (plans_through_windows) {
    choose_stopovers(batch, [&](std::size_t i, const Choice& choice) {
      return book_.round.arrival(at[i], choice.place, batch.time[i]);
    });
  } else if (commits) {
    choose_stopovers(batch, [&](std::size_t i, const Choice& choice) { return batch.time[i] + choice.work; });
  }
}

void Playbook::stopovers(DayBatch& batch) const {
  if (book_.stopover_at == StopoverAt::departure) return;
  choose_stopovers(batch, [&](std::size_t i, const Choice& /*choice*/) { return batch.time[i]; });
}

}  // namespace tourloop
