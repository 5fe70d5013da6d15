#include "sim/engines/simgrid/known_queues.hpp"

namespace tourloop {

void KnownQueues::add(const Days& days, ContestedTimes times) {
  constexpr std::size_t most_visits = (std::size_t{16} << 20U) / sizeof(StopTimes);
  if (times.empty()) return;
  const std::lock_guard lock(mutex_);
  visits_ += times.size() * days.count;
  known_.emplace_front(days, std::make_shared<const ContestedTimes>(std::move(times)));
  for (; visits_ > most_visits; known_.pop_back()) visits_ -= known_.back().second->size() * known_.back().first.count;
}

std::vector<std::shared_ptr<const ContestedTimes>> KnownQueues::find(const Days& days) const {
  std::vector<std::shared_ptr<const ContestedTimes>> found;
  const std::lock_guard lock(mutex_);
  for (const auto& [own, times] : known_) {
    if (own == days) found.push_back(times);
  }
  return found;
}

}  // namespace tourloop
