// A leg is a transfer over a link: its size is the leg's work, and the link's bandwidth is the road's speed.
// The time until the next change of speed is an execution on a host of speed 1, and the vehicle waits for
// whichever ends first.
//
// SimGrid's clock can't be reset, so after many days, or one day in Unix time, it has few digits left for fractions.
// Nothing here reads it. With lazy updates off, SimGrid advances activities by steps that don't depend on the clock,
// and an arrival is the last known time plus the steps since. So a day has the same bits wherever it is in a run.

#include "sim/engines/simgrid/actor.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <exception>
#include <limits>
#include <simgrid/s4u/Comm.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Exec.hpp>
#include <string>
#include <vector>

#include "sim/engines/simgrid/new_engine.hpp"
#include "sim/engines/simgrid/versions.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// A transfer never runs faster than the bandwidth that it started with, so each starts with this one.
constexpr double starting_bandwidth = 0x1p600;

/// Sizes are whole bytes. A power of two keeps every bit of the work, and of each speed.
double bytes_per_work(double work) {
  constexpr int largest_exponent = 200;
  return std::ldexp(1.0, std::min(std::numeric_limits<double>::digits - 1 - std::ilogb(work), largest_exponent));
}

class SimGridVehicle : public VehicleActor {
 public:
  explicit SimGridVehicle(const s4u::Engine& engine) : road_(make_road(engine, starting_bandwidth)) {
    s4u::Engine::on_time_advance_cb([this](double step) { elapsed_ += step; });
  }

  [[nodiscard]] s4u::Host* host() const { return road_.origin; }

  double drive(double departure, double work, const SpeedProfile& speed, const OnSpeedChange& on_change) override {
    if (work == 0) return departure;  // An empty transfer would never end.
    if (!std::isfinite(work)) throw LimitError("a leg takes longer than a number can hold; check the traffic's spread");
    const double scale = bytes_per_work(work);
    road_.link->set_bandwidth(starting_bandwidth);
    const auto bytes = static_cast<std::uint64_t>(std::ceil(work * scale));
    const s4u::CommPtr leg = s4u::Comm::sendto_async(road_.origin, road_.destination, bytes);

    double time = departure;
    for (std::size_t next = speed.next_change(time);; ++next) {
      road_.link->set_bandwidth(speed.speed_before(next) * scale);
      elapsed_ = 0;
      if (next == speed.changes().size()) {
        leg->wait();
        break;
      }
      const SpeedProfile::Change change{speed.changes()[next].time, speed.speed_before(next + 1)};
      if (ends_within(leg, change.time - time)) break;
      time = change.time;
      if (on_change && change.speed != speed.speed_before(next)) on_change(change);
    }
    return time + elapsed_;
  }

  void stay(double duration) override {
    if (duration > 0) s4u::this_actor::sleep_for(duration);
  }

 private:
  static bool ends_within(const s4u::CommPtr& leg, double duration) {
    const s4u::ExecPtr countdown = s4u::this_actor::exec_async(duration);
    if (!ends_first(leg, countdown)) return leg->test();
    countdown->cancel();
    return true;
  }

  RoadLink road_;
  double elapsed_ = 0;
};

void simulate_vehicle(const std::function<void(VehicleActor&)>& script) {
  const auto* engine = new_simgrid_engine({"network/model:CM02", "network/crosstraffic:0", "network/optim:Full",
                                           "cpu/optim:Full", std::string(timing_precision_key) + ":1e-30"});
  auto* vehicle = new SimGridVehicle(*engine);

  // An exception that leaves an actor aborts, and a simulation that stalls returns as if it were done.
  std::exception_ptr error;
  bool finished = false;
  start_actor("vehicle", vehicle->host(), [&] {
    try {
      script(*vehicle);
      finished = true;
    } catch (const std::exception&) {
      error = std::current_exception();
    }
  });
  engine->run();
  if (error) std::rethrow_exception(error);
  if (!finished) throw Error("SimGrid stopped before the vehicle had finished");
}

}  // namespace
}  // namespace tourloop

void tourloop_simulate_vehicle(const std::function<void(tourloop::VehicleActor&)>& script) {
  tourloop::simulate_vehicle(script);
}
