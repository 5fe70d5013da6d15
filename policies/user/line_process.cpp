#include "policies/user/line_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <system_error>
#include <thread>

#include "base/child_process.hpp"
#include "policies/user/watchdog.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// The group's leader reads a pipe that tourloop holds open and never writes. It closes even on SIGKILL.
constexpr const char* keeper_command = "read _; kill -s KILL 0";
constexpr double seconds_to_finish = 2;
constexpr std::size_t longest_line = 1U << 20U;

[[noreturn]] void refuse_to_start(int error) {
  throw LimitError("can't start an external policy: " + std::generic_category().message(error));
}

void open_pipe(Descriptor& reading, Descriptor& writing) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) refuse_to_start(errno);
  reading.reset(ends[0]);
  writing.reset(ends[1]);
}

/// `group` 0 makes a new one.
pid_t spawn_shell(std::string command, int input, int output, pid_t group) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTTOU);  // The group is in a terminal's background, and may still write to it.
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setpgroup(&attributes, group);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);

  std::string shell = "/bin/sh";
  std::string option = "-c";
  const std::array<char*, 4> words{shell.data(), option.data(), command.data(), nullptr};
  pid_t id = 0;
  const int error = posix_spawn(&id, shell.c_str(), &files, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) refuse_to_start(error);
  return id;
}

/// `write`, which fails with EPIPE where the reader has gone, even in a process that SIGPIPE would end.
ssize_t write_without_signal(int descriptor, std::string_view bytes) {
  sigset_t broken_pipe;
  sigset_t before;
  sigemptyset(&broken_pipe);
  sigaddset(&broken_pipe, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &broken_pipe, &before);
  const ssize_t count = write(descriptor, bytes.data(), bytes.size());
  const int reason = errno;
  const timespec at_once{};
  if (count != std::ssize(bytes)) sigtimedwait(&broken_pipe, nullptr, &at_once);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  errno = reason;
  return count;
}

}  // namespace

void Descriptor::reset(int number) {
  if (number_ >= 0) close(number_);
  number_ = number;
}

LineProcess::LineProcess(const std::string& command, double time_limit) : time_limit_(time_limit) {
  Descriptor keeper_input;
  Descriptor program_input;
  Descriptor program_output;
  open_pipe(keeper_input, lifeline_);
  open_pipe(program_input, input_);
  open_pipe(output_, program_output);
  fcntl(input_.get(), F_SETFL, O_NONBLOCK);
  keeper_ = spawn_shell(keeper_command, keeper_input.get(), keeper_input.get(), 0);
  try {
    program_ = spawn_shell(command, program_input.get(), program_output.get(), keeper_);
  } catch (...) {
    kill_group();
    throw;
  }
}

LineProcess::~LineProcess() { kill_group(); }

void LineProcess::kill_group() {
  kill(-keeper_, SIGKILL);
  if (program_ != 0) kill(program_, SIGKILL);  // It may have left the group.
  for (const pid_t id : {keeper_, program_}) {
    while (id != 0 && waitpid(id, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
}

std::string LineProcess::ask(std::string_view lines) {
  seconds_waited_ = 0;
  send(lines);
  std::size_t end = 0;
  while ((end = unread_.find('\n')) == std::string::npos) {
    if (unread_.size() > longest_line) throw ProcessFault("printed more than a megabyte without ending the line");
    await(output_, POLLIN);
    std::array<char, 4096> buffer;
    const ssize_t count = read(output_.get(), buffer.data(), buffer.size());
    if (count > 0) {
      unread_.append(buffer.data(), count);
    } else if (count == 0 || errno != EINTR) {
      report_closed("output");
    }
  }
  std::string line = unread_.substr(0, end);
  unread_.erase(0, end + 1);
  return line;
}

void LineProcess::finish(std::string_view lines) noexcept {
  // The pipe is empty after an answer, so a short line fits. If the program has gone, nothing is lost.
  [[maybe_unused]] const ssize_t written = write_without_signal(input_.get(), lines);
  input_.reset();
  wait_for_exit(seconds_to_finish);
}

void LineProcess::send(std::string_view lines) {
  while (!lines.empty()) {
    const ssize_t count = write_without_signal(input_.get(), lines);
    if (count >= 0) {
      lines.remove_prefix(count);
    } else if (errno == EAGAIN) {
      await(input_, POLLOUT);
    } else if (errno != EINTR) {
      report_closed("input");
    }
  }
}

void LineProcess::await(const Descriptor& descriptor, short events) {
  // No wait counts for more than a slice, so that time spent suspended is not held against the program.
  constexpr std::chrono::milliseconds slice(50);
  pollfd wanted{.fd = descriptor.get(), .events = events, .revents = 0};
  while (true) {
    if (time_limit_ > 0 && seconds_waited_ >= time_limit_) {
      throw ProcessFault(describe_overrun(time_limit_) + "; it must flush its output after each line");
    }
    const auto began = std::chrono::steady_clock::now();
    const int ready = poll(&wanted, 1, static_cast<int>(slice.count()));
    seconds_waited_ += std::min<std::chrono::duration<double>>(std::chrono::steady_clock::now() - began, slice).count();
    if (ready > 0) return;
  }
}

std::optional<int> LineProcess::wait_for_exit(double seconds) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  while (program_ != 0 && std::chrono::steady_clock::now() < deadline) {
    int status = 0;
    if (waitpid(program_, &status, WNOHANG) != 0) {
      program_ = 0;
      return status;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return std::nullopt;
}

void LineProcess::report_closed(const char* stream) {
  if (const auto status = wait_for_exit(seconds_to_finish)) throw ProcessFault(describe_exit(*status));
  throw ProcessFault(std::string("closed its standard ") + stream);
}

}  // namespace tourloop
