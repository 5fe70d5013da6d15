#include "policies/solvers/search/edge_assembly.hpp"

#include <algorithm>
#include <utility>

namespace tourloop {

EdgeAssembly::Nexts EdgeAssembly::nexts_of(const Order& order) const {
  Nexts nexts(round_.stops.size());
  for (int at = 0; const int stop : order) nexts[std::exchange(at, stop)] = stop;
  return nexts;
}

void EdgeAssembly::join_loops() {
  is_in_tour_.assign(nexts_.size(), 0);
  const auto follow = [&](int first, Order& stops) {
    for (int at = first; std::exchange(is_in_tour_[at], 1) == 0; at = nexts_[at]) stops.push_back(at);
  };
  child_.clear();
  follow(0, child_);
  for (int first = 1; first <= round_.size(); ++first) {
    loop_.clear();
    follow(first, loop_);
    if (loop_.empty()) continue;
    double least = never;
    std::pair<int, int> splice;
    for (const int inside : loop_) {
      const int onward = nexts_[inside];
      const double broken = round_.work(inside, onward);
      for (const int at : child_) {
        const double added =
            round_.work(at, onward) + round_.work(inside, nexts_[at]) - round_.work(at, nexts_[at]) - broken;
        if (added >= least) continue;
        least = added;
        splice = {at, inside};
      }
    }
    std::swap(nexts_[splice.first], nexts_[splice.second]);
    child_.insert(child_.end(), loop_.begin(), loop_.end());
  }
  child_.clear();
  for (int at = nexts_[0]; at != 0; at = nexts_[at]) child_.push_back(at);
}

bool EdgeAssembly::improve(Order& order, const Order& other) {
  const Nexts own = nexts_of(order);
  const Nexts theirs = nexts_of(other);
  std::vector<int> befores(own.size());
  for (int place = 0; place <= round_.size(); ++place) befores[own[place]] = place;
  std::vector<char> is_tried(own.size());
  double least = below(costs_.cost_of(order));
  bool improved = false;
  for (int first = 0; first <= round_.size(); ++first) {
    if (is_tried[first] != 0 || own[first] == theirs[first]) continue;
    nexts_ = own;
    for (int at = first; std::exchange(is_tried[at], 1) == 0; at = befores[theirs[at]]) nexts_[at] = theirs[at];
    join_loops();
    const double cost = costs_.cost_of(child_, least);
    if (cost >= least || child_ == other || !round_.rules->allows(child_)) continue;
    least = cost;
    order = child_;
    improved = true;
  }
  return improved;
}

}  // namespace tourloop
