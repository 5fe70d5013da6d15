#include "tests/support/program.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <system_error>

namespace tourloop::testing {

Process::Process(const std::vector<std::string>& words, const std::string& input) {
  std::vector<std::string> owned = words;
  std::vector<char*> argv;
  argv.reserve(owned.size() + 1);
  for (std::string& word : owned) argv.push_back(word.data());
  argv.push_back(nullptr);

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, streams_.write("in", input).c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, streams_.write("out", "").c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, streams_.write("err", "").c_str(), O_WRONLY, 0);

  // A test that was started in the background ignores SIGINT, and the program would inherit that.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t defaults;
  sigemptyset(&defaults);
  sigaddset(&defaults, SIGINT);
  sigaddset(&defaults, SIGPIPE);
  posix_spawnattr_setsigdefault(&attributes, &defaults);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

  const int error = posix_spawnp(&id_, argv[0], &files, &attributes, argv.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) throw std::system_error(error, std::generic_category(), "can't start " + words.front());
}

Process::~Process() {
  if (id_ == 0) return;
  signal(SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Process::signal(int number) const {
  if (id_ != 0) kill(id_, number);
}

Finished Process::wait() {
  int status = 0;
  rusage usage{};
  if (wait4(id_, &status, 0, &usage) != id_) throw std::system_error(errno, std::generic_category(), "wait4");
  id_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_file(streams_.path("out")),
          read_file(streams_.path("err")), usage.ru_maxrss};
}

std::string tourloop_path() { return TOURLOOP_BINARY_DIR "/tourloop"; }

std::string example_path(const std::string& name) { return TOURLOOP_SOURCE_DIR "/scenarios/examples/" + name; }

Finished run_tourloop(const std::vector<std::string>& arguments, const std::string& input) {
  std::vector<std::string> words{tourloop_path()};
  words.insert(words.end(), arguments.begin(), arguments.end());
  return Process(words, input).wait();
}

Finished run_shell(const std::string& line, const std::vector<std::string>& arguments) {
  std::vector<std::string> words{"bash", "-c", "set -o pipefail; PATH=$0:$PATH; " + line, TOURLOOP_BINARY_DIR};
  words.insert(words.end(), arguments.begin(), arguments.end());
  return Process(words).wait();
}

}  // namespace tourloop::testing
