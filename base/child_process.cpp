#include "base/child_process.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>
#include <system_error>
#include <thread>

#include "base/fork_gate.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

enum class Ending { died, stuck, done, input_error, limit_error, policy_error, out_of_memory, other_error };

struct ChildReport {
  Ending ending;
  std::array<char, 8192> message;
};

ChildReport* report_to_parent = nullptr;  // Set in a child alone.

[[noreturn]] void end_child(Ending ending, std::string_view message = "") {
  message.copy(report_to_parent->message.data(), report_to_parent->message.size() - 1);
  report_to_parent->ending = ending;
  _exit(0);
}

/// AddressSanitizer's allocator, unlike glibc's, stays locked in the child if another thread held it at the fork.
/// A new thread that allocates every size needs all its locks. If that hangs, the parent forks again.
void make_sure_of_allocator() {
#ifdef __SANITIZE_ADDRESS__
  report_to_parent->ending = Ending::stuck;
  std::signal(SIGALRM, SIG_DFL);
  alarm(1);
  std::thread([] {
    for (std::size_t bytes = 1; bytes < 500'000; bytes += bytes / 8 + 8) {
      void* volatile block = std::malloc(bytes);
      std::free(block);
    }
  }).join();
  alarm(0);
  report_to_parent->ending = Ending::died;
#endif
}

[[noreturn]] void be_child(pid_t parent, const std::function<void()>& work) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  try {
    make_sure_of_allocator();
    work();
  } catch (...) {
    end_child_with_current_error();
  }
  std::fflush(stdout);
  end_child(Ending::done);
}

/// Blocked rather than ignored, because SimGrid installs a handler of its own.
pid_t fork_deaf_to_interrupts() {
  const ForkTurn turn(std::chrono::seconds(10));
  sigset_t interrupt;
  sigset_t before;
  sigemptyset(&interrupt);
  sigaddset(&interrupt, SIGINT);
  pthread_sigmask(SIG_BLOCK, &interrupt, &before);
  std::fflush(stdout);  // Or the child would write the parent's pending output again.
  const pid_t child = fork();
  const int error = errno;
  if (child != 0) pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (child < 0) throw LimitError("can't start a process: " + std::generic_category().message(error));
  return child;
}

}  // namespace

std::shared_ptr<void> shared_memory(std::size_t bytes) {
  bytes = std::max<std::size_t>(bytes, 1);
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return {memory, [bytes](void* mapped) { munmap(mapped, bytes); }};
}

void run_in_child(const std::string& job, const std::function<void()>& work) {
  const SharedArray<ChildReport> shared(1);
  ChildReport& report = shared[0];
  const pid_t parent = getpid();
  const pid_t child = fork_deaf_to_interrupts();
  if (child == 0) {
    report_to_parent = &report;
    be_child(parent, work);
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }

  const char* message = report.message.data();
  switch (report.ending) {
    case Ending::done:
      return;
    case Ending::stuck:
      return run_in_child(job, work);
    case Ending::died:
      throw Error(fmt::format("{}: its process {}", job, describe_exit(status)));
    case Ending::input_error:
      throw InputError(message);
    case Ending::limit_error:
      throw LimitError(message);
    case Ending::policy_error:
      throw PolicyError(message);
    case Ending::out_of_memory:
      throw std::bad_alloc();
    case Ending::other_error:
      throw Error(fmt::format("{}: {}", job, message));
  }
}

void end_child_with_current_error() {
  try {
    throw;
  } catch (const InputError& error) {
    end_child(Ending::input_error, error.what());
  } catch (const LimitError& error) {
    end_child(Ending::limit_error, error.what());
  } catch (const PolicyError& error) {
    end_child(Ending::policy_error, error.what());
  } catch (const std::bad_alloc&) {
    end_child(Ending::out_of_memory);
  } catch (const std::exception& error) {
    end_child(Ending::other_error, error.what());
  } catch (...) {
    end_child(Ending::other_error, "an exception that is not a std::exception");
  }
}

void end_with_policy_error(std::string_view message) {
  if (report_to_parent != nullptr) end_child(Ending::policy_error, message);
  const std::string_view label = isatty(STDERR_FILENO) != 0 ? "\r\033[Kerror: " : "error: ";  // Over any progress line.
  for (const std::string_view part : {label, message, std::string_view("\n")}) {
    if (write(STDERR_FILENO, part.data(), part.size()) < 0) break;
  }
  _exit(4);
}

std::string describe_exit(int wait_status) {
  if (WIFEXITED(wait_status)) return fmt::format("exited with status {}", WEXITSTATUS(wait_status));
  return fmt::format("was killed by signal {} ({})", WTERMSIG(wait_status), strsignal(WTERMSIG(wait_status)));
}

}  // namespace tourloop
