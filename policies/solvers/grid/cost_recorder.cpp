#include "policies/solvers/grid/cost_recorder.hpp"

#include <utility>

namespace tourloop {

CostRecorder::CostRecorder(const Round& round, const StateGraph& graph, const TimeGrid& grid, const TimeSpans& spans,
                           const GridEnds& ends, int belief_states, CostScale scale)
    : round_(round), grid_(grid), spans_(spans), ends_(ends), belief_states_(belief_states), scale_(scale) {
  for (int visited = 0; visited <= graph.stops(); ++visited) layers_.emplace_back(graph.layer_states(visited));
}

void CostRecorder::record(const Place& at, const TimeSpans::Span& span, PointRange range, const float* costs) {
  const auto time_of = [&](int point) { return grid_.leaving_time(at.stop, static_cast<double>(range.first + point)); };
  thread_local std::vector<double> own_costs;
  own_costs.clear();
  for (int point = 0; point < range.points; ++point)
    own_costs.push_back(costs[point] - ends_.wage_until(time_of(point)));

  State& state = layers_[at.visited][at.state];
  state.rows.resize(belief_states_);
  state.rows[at.belief_state] = CostRows::row_of(own_costs, scale_);
  const double last = time_of(range.points - 1);
  const bool goes_on_straight = last >= span.bends_until;
  const bool is_open_before = at.visited == 0 && spans_.covers_all_earlier();
  const bool is_open_after = spans_.is_straight_after(span) && goes_on_straight;
  const double to = goes_on_straight ? std::max(last, span.to) : last;
  state.span = {.first_point = static_cast<float>(time_of(0) - round_.time),
                .from = static_cast<float>(is_open_before ? -never : time_of(0) - round_.time),
                .to = static_cast<float>(is_open_after ? never : to - round_.time),
                .slope = static_cast<float>(span.open_weight - round_.duration_cost)};
}

std::vector<CostRows> CostRecorder::take() {
  std::vector<CostRows> all;
  for (std::vector<State>& layer : layers_) {
    CostRows& rows = all.emplace_back(scale_, belief_states_);
    for (const State& state : std::exchange(layer, {})) rows.add(state.span, state.rows);
  }
  return all;
}

}  // namespace tourloop
