#pragma once

#include <sys/types.h>

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace tourloop {

/// The program broke off the conversation. The message is a clause without a subject: "exited with status 1".
class ProcessFault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A file descriptor that closes itself.
class Descriptor {
 public:
  Descriptor() = default;
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(); }

  [[nodiscard]] int get() const { return number_; }
  void reset(int number = -1);

 private:
  int number_ = -1;
};

/// A shell command that is spoken to in lines. It and all that it starts have a process group of their own,
/// which is killed when this object ends, or when tourloop does, however that happens.
class LineProcess {
 public:
  /// `time_limit` is the seconds that each `ask` may wait; 0 is no limit. Throws LimitError.
  LineProcess(const std::string& command, double time_limit);
  LineProcess(const LineProcess&) = delete;
  LineProcess& operator=(const LineProcess&) = delete;
  ~LineProcess();

  /// Writes `lines` and returns the next line that the program prints. Throws ProcessFault.
  std::string ask(std::string_view lines);
  /// Writes `lines`, closes the program's input, and gives it a moment to end by itself.
  void finish(std::string_view lines) noexcept;

 private:
  void send(std::string_view lines);
  void await(const Descriptor& descriptor, short events);
  /// The status of waitpid, once the program has ended within `seconds`.
  std::optional<int> wait_for_exit(double seconds);
  [[noreturn]] void report_closed(const char* stream);
  void kill_group();

  double time_limit_;
  double seconds_waited_ = 0;
  pid_t keeper_ = 0;
  pid_t program_ = 0;
  Descriptor lifeline_;
  Descriptor input_;
  Descriptor output_;
  std::string unread_;
};

}  // namespace tourloop
