// Each vehicle is an actor, which sleeps until its next event. The docks of a place are a semaphore. Updates are lazy,
// so an event costs the same however many vehicles there are.

#include <algorithm>
#include <simgrid/s4u/Barrier.hpp>
#include <simgrid/s4u/Semaphore.hpp>
#include <string>
#include <vector>

#include "sim/engines/simgrid/actor.hpp"
#include "sim/engines/simgrid/new_engine.hpp"
#include "sim/engines/simgrid/versions.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// What the vehicles share. SimGrid knows which of them is calling.
class SimGridFleet : public FleetActor {
 public:
  SimGridFleet(int vehicles, const std::vector<int>& docks) : day_end_(s4u::Barrier::create(vehicles)) {
    for (const int count : docks) docks_.push_back(s4u::Semaphore::create(count));
  }

  [[nodiscard]] double now() const override { return s4u::Engine::get_clock(); }
  void sleep_until(double time) override { s4u::this_actor::sleep_until(time); }
  void take_dock(std::size_t place) override { docks_[place]->acquire(); }
  void free_dock(std::size_t place) override { docks_[place]->release(); }
  void wait_for_all() override { day_end_->wait(); }

 private:
  s4u::BarrierPtr day_end_;
  std::vector<s4u::SemaphorePtr> docks_;
};

void simulate_fleet(int vehicles, const std::vector<int>& docks, std::size_t stack_bytes,
                    const std::function<void(int, FleetActor&)>& script) {
  const auto* engine = new_simgrid_engine({"contexts/stack-size:" + std::to_string(stack_bytes / 1024)});
  s4u::Host* const host = make_host(*engine);
  auto* fleet = new SimGridFleet(vehicles, docks);
  int driving = vehicles;
  for (int vehicle = 0; vehicle < vehicles; ++vehicle) {
    start_actor("vehicle", host, [&, vehicle] {
      script(vehicle, *fleet);
      --driving;
    });
  }
  // SimGrid reaches an event by adding the time until then, and misses it if that sum is rounded. A step that at most
  // doubles the clock is exact, so this actor sees to it that none is longer.
  start_actor("doubler", host, [&] {
    constexpr double end_of_time = 1e300;
    while (driving > 0 && fleet->now() < end_of_time) s4u::this_actor::sleep_for(std::max(fleet->now(), 1.0));
  });
  engine->run();
  if (driving > 0) throw Error("SimGrid stopped before every vehicle had finished");
}

}  // namespace
}  // namespace tourloop

void tourloop_simulate_fleet(int vehicles, const std::vector<int>& docks, std::size_t stack_bytes,
                             const std::function<void(int, tourloop::FleetActor&)>& script) {
  tourloop::simulate_fleet(vehicles, docks, stack_bytes, script);
}
