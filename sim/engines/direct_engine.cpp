#include <utility>

#include "sim/engines/driver.hpp"
#include "sim/engines/engine.hpp"
#include "sim/engines/lockstep.hpp"

namespace tourloop {
namespace {

class DayByDayEngine : public Engine {
 public:
  DayByDayEngine(const World& world, const Strategy& strategy, std::string policy_name)
      : world_(world), driver_(strategy, std::move(policy_name)), tour_(world.scenario()) {}

  void run(std::int64_t first_day, int count, Outcomes& outcomes) override {
    outcomes.clear(world_.scenario(), count);
    for (int i = 0; i < count; ++i) {
      const Day day = world_.day(first_day + i);
      play_day(tour_, driver_, world_, day);
      add_day(outcomes, i, tour_, world_, day);
    }
  }

 private:
  const World& world_;
  Driver driver_;
  Tour tour_;
};

class LockstepEngine : public Engine {
 public:
  LockstepEngine(const World& world, const LockstepDecider& decider, double planned_start)
      : world_(world), decider_(decider), planned_start_(planned_start) {}

  void run(std::int64_t first_day, int count, Outcomes& outcomes) override {
    outcomes.clear(world_.scenario(), count);
    play_in_lockstep(world_, decider_, planned_start_, first_day, outcomes);
  }

 private:
  const World& world_;
  const LockstepDecider& decider_;
  double planned_start_;
};

}  // namespace

std::unique_ptr<Engine> make_direct_engine(const World& world, const Strategy& strategy, std::string policy_name) {
  if (const LockstepDecider* decider = lockstep_decider(world, strategy)) {
    return std::make_unique<LockstepEngine>(world, *decider, strategy.facts().planned_start);
  }
  return std::make_unique<DayByDayEngine>(world, strategy, std::move(policy_name));
}

}  // namespace tourloop
