#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "tests/support/temp_folder.hpp"

namespace tourloop::testing {

struct Finished {
  int status = 0;  ///< The exit status, or 128 plus the signal that ended it.
  std::string out;
  std::string err;
  long peak_kilobytes = 0;
};

/// A program that runs beside the test. One that is still running at the end is killed.
class Process {
 public:
  /// The first word is looked up on PATH. `input` is its standard input.
  explicit Process(const std::vector<std::string>& words, const std::string& input = "");
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  void signal(int number) const;
  Finished wait();

 private:
  TempFolder streams_;
  pid_t id_ = 0;
};

/// The path of the built program.
std::string tourloop_path();

/// The path of a bundled scenario, such as "genova.yaml".
std::string example_path(const std::string& name);

Finished run_tourloop(const std::vector<std::string>& arguments, const std::string& input = "");

/// Runs a line of bash with `pipefail`, in which `tourloop` is the built program and "$1"... are `arguments`.
Finished run_shell(const std::string& line, const std::vector<std::string>& arguments = {});

}  // namespace tourloop::testing
