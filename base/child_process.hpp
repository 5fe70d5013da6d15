#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

namespace tourloop {

/// Zeroed memory that a forked child shares with its parent. Throws std::bad_alloc.
std::shared_ptr<void> shared_memory(std::size_t bytes);

/// Where a child leaves its results. Unlike a pipe, it needs no descriptor that other threads' children would inherit.
template <class Item>
class SharedArray {
  static_assert(std::is_trivially_copyable_v<Item>);

 public:
  explicit SharedArray(std::size_t size) : memory_(shared_memory(size * sizeof(Item))), size_(size) {}

  [[nodiscard]] std::span<Item> items() const { return {static_cast<Item*>(memory_.get()), size_}; }
  Item& operator[](std::size_t index) const { return items()[index]; }

 private:
  std::shared_ptr<void> memory_;
  std::size_t size_;
};

/// Runs `work` in a forked child and waits for it; any thread may. What `work` throws is thrown here, as the same class
/// of Error. A child that dies gives an Error that begins with `job`. The child is deaf to Ctrl-C, which is the
/// parent's to handle, and dies with the parent. It must not use the parent's thread pool.
/// The fork waits up to ten seconds for its turn (fork_gate.hpp).
void run_in_child(const std::string& job, const std::function<void()>& work);

/// For a handler in a child that can't let its exception pass: `run_in_child` throws it, as if it had left `work`.
[[noreturn]] void end_child_with_current_error();

/// For a policy that can't be unwound, because it crashed or hangs. In a child, `run_in_child` throws a PolicyError;
/// elsewhere the program ends as it does on one. Safe in a signal handler.
[[noreturn]] void end_with_policy_error(std::string_view message);

/// "exited with status 3" or "was killed by signal 11 (Segmentation fault)", from a status of waitpid.
std::string describe_exit(int wait_status);

}  // namespace tourloop
