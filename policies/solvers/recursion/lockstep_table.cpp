#include "policies/solvers/recursion/lockstep_table.hpp"

#include <cmath>
#include <cstring>
#include <limits>

#include "base/wide_vectors.hpp"

namespace tourloop {

LockstepTable::LockstepTable(const PolicyTable& table) : table_(table), choices_(1), untils_(1, never), states_(1) {
  for (const StopTerms& stop : table.round.stops) stays_.push_back({stop.ready, stop.stopover, stop.min_stopover});
  stays_are_alike_ = std::ranges::count(std::span(stays_).subspan(1), stays_.back()) == table.round.size();
  // The choices that lead into the layer being written, and their nodes.
  std::size_t first_leading_in = 0;
  std::vector<StateNode> nodes(1);
  for (int visited = 0; visited < table.graph.stops(); ++visited) {
    const std::size_t first_of_layer = choices_.size();
    std::vector<std::uint32_t> first_choices(table.graph.layer_states(visited));
    std::vector<StateNode> next_nodes;
    for (std::size_t i = first_leading_in; i < first_of_layer; ++i) {
      const std::uint32_t state = states_[i];
      const bool is_new = first_choices[state] == 0;
      if (is_new) first_choices[state] = static_cast<std::uint32_t>(choices_.size());
      choices_[i].onward = first_choices[state];
      if (!is_new) continue;

      const StateNode node = nodes[i - first_leading_in];
      const auto skips = table.layers[visited].next.values_of(state);
      const auto switches = table.layers[visited].next.times_of(state);
      for (std::size_t k = 0; k < skips.size(); ++k) {
        const int position = node.first_open + skips[k];
        next_nodes.push_back(node.after(skips[k]));
        const std::uint32_t next = table.graph.state(next_nodes.back(), position);
        const auto aims = table.layers[visited + 1].aim.values_of(next);
        const bool is_plain = aims.size() == 1 && table.round.stays.empty();
        const int place = table.graph.order()[position];
        choices_.push_back({{},
                            is_plain ? aims.front() : std::numeric_limits<double>::quiet_NaN(),
                            table.round.work(static_cast<int>(choices_[i].place), place),
                            place});
        states_.push_back(next);
        untils_.push_back(k < switches.size() ? switches[k] : never);
      }
    }
    first_leading_in = first_of_layer;
    nodes = std::move(next_nodes);
  }
  link_switches();
}

void LockstepTable::link_switches() {
  for (Choice& choice : choices_) {
    choice.switches.fill(never);
    for (std::size_t k = 0; k < switches_at_hand && untils_[choice.onward + k] != never; ++k)
      choice.switches[k] = untils_[choice.onward + k];
  }
}

template <class ArrivalOf>
TOURLOOP_WIDE_VECTORS void LockstepTable::choose_stopovers(DayBatch& batch, ArrivalOf arrival_of) const {
  const Choice* const choices = choices_.data();
  const std::size_t size = batch.size;
  DayBatch::Column<double> aims;      // NOLINT(*-member-init)
  DayBatch::Column<double> arrivals;  // NOLINT(*-member-init)
  for (std::size_t i = 0; i < size; ++i) {
    aims[i] = choices[batch.state[i]].aim;
    arrivals[i] = arrival_of(i, choices[batch.state[i]]);
  }
  const auto stopover = [&](std::size_t i, Stay stay) {
    return stopover_towards(aims[i], stay, std::max(arrivals[i], stay.ready));
  };
  if (stays_are_alike_) {
    const Stay stay = stays_.back();
    for (std::size_t i = 0; i < size; ++i) batch.stopover[i] = stopover(i, stay);
  } else {
    const Stay* const stays = stays_.data();
    for (std::size_t i = 0; i < size; ++i) batch.stopover[i] = stopover(i, stays[batch.next[i]]);
  }
  std::uint64_t to_ask = 0;
  for (std::size_t i = 0; i < size; ++i) to_ask += std::isnan(aims[i]) ? 1 : 0;
  for (std::size_t i = 0; to_ask > 0; ++i) {
    if (!std::isnan(aims[i])) continue;
    const int place = batch.next[i];
    batch.stopover[i] = table_.round.stopover_for(
        place, table_.stay_at(batch.visited + 1, states_[batch.state[i]], place, arrivals[i]));
    --to_ask;
  }
}

TOURLOOP_WIDE_VECTORS void LockstepTable::choose_next_stops(DayBatch& batch) const {
  using Times [[gnu::vector_size(sizeof(Choice::switches))]] = double;
  using Counts [[gnu::vector_size(sizeof(Times))]] = std::int64_t;
  static_assert(World::most_days_at_once % 4 == 0);
  const Choice* const choices = choices_.data();
  const std::size_t size = batch.size;
  DayBatch::Column<std::uint64_t> chosen;  // NOLINT(*-member-init)
  Counts past_on_any_day = {};
  // Counting the switches that are past, each as -1, has no branch to guess wrong. It takes four days at a time: the
  // states of those beyond `size` are 0.
  for (std::size_t i = 0; i < size; i += 4) {
    std::array<Counts, 4> past;  // NOLINT(*-member-init)
    Counts onward = {};
    for (std::size_t day = 0; day < past.size(); ++day) {
      const Choice& last = choices[batch.state[i + day]];
      Times switches;
      std::memcpy(&switches, last.switches.data(), sizeof(switches));
      past[day] = switches <= batch.time[i + day];
      past_on_any_day |= past[day];
      onward[day] = static_cast<std::int64_t>(last.onward);
    }
    const auto& [a, b, c, d] = past;
    const Counts ab = Counts{a[0], b[0], a[2], b[2]} + Counts{a[1], b[1], a[3], b[3]};
    const Counts cd = Counts{c[0], d[0], c[2], d[2]} + Counts{c[1], d[1], c[3], d[3]};
    onward -= Counts{ab[0], ab[1], cd[0], cd[1]} + Counts{ab[2], ab[3], cd[2], cd[3]};
    std::memcpy(&chosen[i], &onward, sizeof(onward));
  }
  for (std::size_t i = 0; past_on_any_day[switches_at_hand - 1] != 0 && i < size; ++i) {
    while (batch.time[i] >= untils_[chosen[i]]) ++chosen[i];
  }
  DayBatch::Column<std::int64_t> places;  // NOLINT(*-member-init)
  for (std::size_t i = 0; i < size; ++i) places[i] = choices[chosen[i]].place;
  for (std::size_t i = 0; i < size; ++i) {
    batch.state[i] = chosen[i];
    batch.next[i] = static_cast<int>(places[i]);
  }
}

void LockstepTable::next_stops(DayBatch& batch) const {
  if (table_.stopover_at == StopoverAt::arrival) return choose_next_stops(batch);
  if (!table_.round.has_windows()) {
    choose_next_stops(batch);
    return choose_stopovers(batch, [&](std::size_t i, const Choice& choice) { return batch.time[i] + choice.work; });
  }
  const DayBatch::Column<std::uint64_t> lasts = batch.state;
  choose_next_stops(batch);
  choose_stopovers(batch, [&](std::size_t i, const Choice& /*choice*/) {
    return table_.round.arrival(static_cast<int>(choices_[lasts[i]].place), batch.next[i], batch.time[i]);
  });
}

void LockstepTable::stopovers(DayBatch& batch) const {
  if (table_.stopover_at == StopoverAt::departure) return;
  choose_stopovers(batch, [&](std::size_t i, const Choice& /*choice*/) { return batch.time[i]; });
}

}  // namespace tourloop
