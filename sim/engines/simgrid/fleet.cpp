// Each vehicle is an actor on a host of its own, and a leg is an execution there, capped at the road's speed. The docks
// of a place are a semaphore. Updates are lazy, so an event costs the same however many vehicles there are.

#include <algorithm>
#include <simgrid/s4u/Barrier.hpp>
#include <simgrid/s4u/Exec.hpp>
#include <simgrid/s4u/Semaphore.hpp>
#include <string>
#include <vector>

#include "sim/engines/simgrid/actor.hpp"
#include "sim/engines/simgrid/new_engine.hpp"
#include "sim/engines/simgrid/versions.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// Above that of any road.
constexpr double host_speed = 0x1p60;

/// What the vehicles share. SimGrid knows which of them is calling.
class SimGridFleet : public FleetActor {
 public:
  SimGridFleet(int vehicles, const std::vector<int>& docks) : day_end_(s4u::Barrier::create(vehicles)) {
    for (const int count : docks) docks_.push_back(s4u::Semaphore::create(count));
  }

  [[nodiscard]] double now() const override { return s4u::Engine::get_clock(); }
  void sleep_until(double time) override { s4u::this_actor::sleep_until(time); }
  void cover(double work, double speed) override { leg(work, speed)->wait(); }
  double cover_until(double time, double work, double speed) override {
    const s4u::ExecPtr part = leg(work, speed);
    sleep_until(time);
    if (part->test()) return 0;
    const double left = part->get_remaining();
    part->cancel();
    return left;
  }
  void take_dock(std::size_t place) override { docks_[place]->acquire(); }
  void free_dock(std::size_t place) override { docks_[place]->release(); }
  void wait_for_all() override { day_end_->wait(); }

 private:
  /// Under way already: an execution starts once it has a host.
  static s4u::ExecPtr leg(double work, double speed) {
    s4u::ExecPtr exec = s4u::Exec::init()->set_flops_amount(work)->set_bound(speed);
    exec->set_host(s4u::this_actor::get_host());
    if (exec->get_state() != s4u::Activity::State::STARTED) exec->start();
    return exec;
  }

  s4u::BarrierPtr day_end_;
  std::vector<s4u::SemaphorePtr> docks_;
};

void simulate_fleet(int vehicles, const std::vector<int>& docks, std::size_t stack_bytes,
                    const std::function<void(int, FleetActor&)>& script) {
  const auto* engine = new_simgrid_engine({"contexts/stack-size:" + std::to_string(stack_bytes / 1024)});
  const std::vector<s4u::Host*> hosts = make_hosts(*engine, vehicles + 1, host_speed);
  auto* fleet = new SimGridFleet(vehicles, docks);
  int driving = vehicles;
  for (int vehicle = 0; vehicle < vehicles; ++vehicle) {
    start_actor("vehicle", hosts[vehicle], [&, vehicle] {
      script(vehicle, *fleet);
      --driving;
    });
  }
  // SimGrid reaches an event by adding the time until then, and misses it if that sum is rounded. A step that at most
  // doubles the clock is exact, so this actor sees to it that none is longer.
  start_actor("doubler", hosts.back(), [&] {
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
