#include "cli/program.hpp"

#include <csignal>
#include <new>
#include <system_error>

#include "cli/flags/parser.hpp"
#include "cli/output.hpp"
#include "tourloop/error.hpp"

namespace tourloop::cli {

Failure failure_of(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const InputError& fault) {
    return {exit_bad_input, fault.what()};
  } catch (const LimitError& fault) {
    return {exit_past_limit, fault.what()};
  } catch (const PolicyError& fault) {
    return {exit_policy_failed, fault.what()};
  } catch (const Interrupted& fault) {
    return {exit_interrupted, fault.what()};
  } catch (const Error& fault) {
    return {exit_failed, fault.what()};
  } catch (const std::bad_alloc&) {
    return {exit_past_limit, "out of memory; try a narrower corridor (dp:window=6), fewer stops or fewer threads"};
  } catch (const std::system_error& fault) {
    return {exit_failed, fault.what()};
  } catch (const std::exception& fault) {
    return {exit_failed, std::string("internal error, which is a fault of tourloop's: ") + fault.what()};
  } catch (...) {
    return {exit_failed, "internal error of an unknown kind, which is a fault of tourloop's"};
  }
}

int run_program(const std::vector<Command>& commands, int argc, const char* const* argv) {
  // A closed pipe and a file past its size limit become failed writes, which can be reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const Invocation invocation = parse_command_line(commands, {argv + 1, argv + argc});
    int status = exit_done;
    if (invocation.command == nullptr) {
      print(invocation.text);
    } else {
      status = invocation.command->run(invocation.arguments);
    }
    flush_output();
    return status;
  } catch (...) {
    const Failure failure = failure_of(std::current_exception());
    print_error(failure.message);
    return failure.status;
  }
}

}  // namespace tourloop::cli
