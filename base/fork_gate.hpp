#pragma once

#include <chrono>
#include <cstdint>

// Keeps forks apart from foreign code that may be inside a library which a fork would deadlock, as it does OpenBLAS.
// A child, whoever forked it, begins with none of its parent's holds and turns.

namespace tourloop {

/// While it lasts, forks wait. Any number of threads may have one.
class ForkHold {
 public:
  ForkHold();
  ForkHold(const ForkHold&) = delete;
  ForkHold& operator=(const ForkHold&) = delete;
  ~ForkHold();

 private:
  std::uint64_t number_;
};

/// The right to fork. It waits for other threads' holds and turns, but no longer than `patience`.
class ForkTurn {
 public:
  explicit ForkTurn(std::chrono::milliseconds patience);
  ForkTurn(const ForkTurn&) = delete;
  ForkTurn& operator=(const ForkTurn&) = delete;
  ~ForkTurn();

 private:
  std::uint64_t number_;
};

/// Marks a call from foreign code back into ours, whose forks must not wait for the code that waits for them. While it
/// lasts, this thread's hold is lifted, and so is any earlier one whose thread is found idle.
class ForksAllowed {
 public:
  ForksAllowed();
  ForksAllowed(const ForksAllowed&) = delete;
  ForksAllowed& operator=(const ForksAllowed&) = delete;
  ~ForksAllowed();

 private:
  std::uint64_t number_;
};

}  // namespace tourloop
