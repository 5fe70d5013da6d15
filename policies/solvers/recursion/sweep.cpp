#include "policies/solvers/recursion/sweep.hpp"

#include <cassert>

#include "base/memory.hpp"

namespace tourloop {
namespace {

constexpr std::size_t states_between_memory_checks = 8192;

}  // namespace

void NodeStops::look_at(const StateGraph& graph, StateNode at, int stops_visited) {
  node = at;
  visited = stops_visited;
  nexts.clear();
  lasts.clear();
  entered.clear();
  const int end = std::min(node.first_open + graph.width(), graph.stops());
  for (int position = graph.first_last(node); position < end; ++position) {
    const int stop = graph.order()[position];
    if (node.has_visited(position)) {
      lasts.push_back(stop);
      if (graph.can_enter(node, position)) entered.push_back(stop);
    } else if (graph.allows(node, position - node.first_open)) {
      nexts.push_back({stop, position - node.first_open});
    }
  }
  std::ranges::sort(nexts, {}, &Next::stop);
  assert(nexts.empty() == (visited == graph.stops()));
  if (nexts.empty()) nexts.emplace_back();
  if (lasts.empty()) lasts = entered = {0};
}

SweepWatch::SweepWatch(const StateGraph& graph, std::string task, Progress progress)
    : task_(std::move(task)), progress_(std::move(progress)), next_memory_check_(states_between_memory_checks) {
  for (int visited = 0; visited <= graph.stops(); ++visited) all_states_ += graph.layer_states(visited);
}

void SweepWatch::solved(std::size_t states) {
  const std::lock_guard lock(mutex_);
  solved_ += states;
  if (solved_ >= next_memory_check_) {
    next_memory_check_ = solved_ + states_between_memory_checks;
    require_headroom(task_, "try a narrower corridor, with window=N");
  }
  if (progress_) progress_(task_, static_cast<double>(solved_) / static_cast<double>(all_states_));
}

}  // namespace tourloop
