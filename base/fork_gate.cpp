#include "base/fork_gate.hpp"

#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <ctime>
#include <mutex>
#include <new>
#include <optional>
#include <vector>

namespace tourloop {
namespace {

using namespace std::chrono_literals;

/// A thread is idle if it works for less than this between two looks.
constexpr auto idle_work = 1ms;
constexpr auto between_looks = 50ms;

struct GateHold {
  std::uint64_t number = 0;
  pthread_t thread = pthread_self();
  std::uint64_t lifted_by = 0;  ///< The number of a ForksAllowed, or 0.
  std::optional<std::chrono::steady_clock::time_point> last_look = {};
  std::chrono::nanoseconds work_by_then = {};
};

/// Each object has a number, which tells their order. One from before a fork is in no list of the child's gate.
struct ForkGate {
  std::mutex mutex;
  std::condition_variable changed;
  std::vector<GateHold> holds;
  std::vector<std::uint64_t> waiting_turns;
  std::vector<std::uint64_t> turns;
  std::vector<std::uint64_t> allowances;
};

std::atomic<std::uint64_t> last_gate_number = 0;

/// It is never destroyed, since threads may use it while the process ends.
ForkGate* the_gate = new ForkGate;

/// The threads that had the lock or were waiting don't exist in a child.
[[maybe_unused]] const int gate_is_renewed = pthread_atfork(nullptr, nullptr, [] { new (the_gate) ForkGate; });

std::chrono::nanoseconds work_of(pthread_t thread) {
  clockid_t clock = 0;
  timespec time{};
  if (pthread_getcpuclockid(thread, &clock) == 0) clock_gettime(clock, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

bool is_own_hold(const GateHold& hold) { return pthread_equal(hold.thread, pthread_self()) != 0; }

/// Such a hold may be waiting for the call that came after it, through another thread.
void lift_idle_holds(ForkGate& gate) {
  const auto now = std::chrono::steady_clock::now();
  for (GateHold& hold : gate.holds) {
    if (hold.lifted_by != 0 || gate.allowances.empty() || gate.allowances.back() < hold.number) continue;
    if (hold.last_look && now - *hold.last_look < between_looks) continue;
    const auto work = work_of(hold.thread);
    if (hold.last_look && work - hold.work_by_then < idle_work) hold.lifted_by = gate.allowances.back();
    hold.last_look = now;
    hold.work_by_then = work;
  }
}

}  // namespace

ForkHold::ForkHold() {
  ForkGate& gate = *the_gate;
  std::unique_lock lock(gate.mutex);
  gate.changed.wait(lock, [&] { return gate.turns.empty() && gate.waiting_turns.empty(); });
  number_ = ++last_gate_number;
  gate.holds.push_back({number_});
}

ForkHold::~ForkHold() {
  const std::lock_guard lock(the_gate->mutex);
  std::erase_if(the_gate->holds, [&](const GateHold& hold) { return hold.number == number_; });
  the_gate->changed.notify_all();
}

ForkTurn::ForkTurn(std::chrono::milliseconds patience) : number_(++last_gate_number) {
  ForkGate& gate = *the_gate;
  std::unique_lock lock(gate.mutex);
  gate.waiting_turns.push_back(number_);
  const auto is_free = [&] {
    const auto is_harmless = [](const GateHold& hold) { return hold.lifted_by != 0 || is_own_hold(hold); };
    return gate.turns.empty() && std::ranges::all_of(gate.holds, is_harmless);
  };
  for (auto waited = 0ms; waited < patience; waited += between_looks) {
    lift_idle_holds(gate);
    if (gate.changed.wait_for(lock, between_looks, is_free)) break;
  }
  std::erase(gate.waiting_turns, number_);
  gate.turns.push_back(number_);
}

ForkTurn::~ForkTurn() {
  const std::lock_guard lock(the_gate->mutex);
  std::erase(the_gate->turns, number_);
  the_gate->changed.notify_all();
}

ForksAllowed::ForksAllowed() {
  const std::lock_guard lock(the_gate->mutex);
  number_ = ++last_gate_number;
  the_gate->allowances.push_back(number_);
  for (GateHold& hold : the_gate->holds) {
    if (is_own_hold(hold)) hold.lifted_by = number_;
  }
  the_gate->changed.notify_all();
}

ForksAllowed::~ForksAllowed() {
  ForkGate& gate = *the_gate;
  std::unique_lock lock(gate.mutex);
  std::erase(gate.allowances, number_);
  bool restored = false;
  for (GateHold& hold : gate.holds) {
    if (hold.lifted_by != number_) continue;
    hold.lifted_by = 0;
    hold.last_look.reset();
    restored = true;
  }
  if (restored) gate.changed.wait(lock, [&] { return gate.turns.empty(); });
}

}  // namespace tourloop
