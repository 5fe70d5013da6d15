#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>
#include <utility>

#include "policies/user/line_process.hpp"
#include "policies/user/user_policies.hpp"
#include "sim/driver.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

constexpr int protocol_version = 1;

/// In quotes, with control characters escaped.
std::string as_json_string(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

/// The number under `key` in an answer. Throws ProcessFault.
double number_in_answer(const std::string& line, const char* key, bool whole) {
  const auto answer = nlohmann::json::parse(line, nullptr, /*allow_exceptions=*/false);
  if (const auto found = answer.find(key); found != answer.end() && found->is_number()) {
    const auto number = found->get<double>();
    if (!whole || (number == std::floor(number) && std::abs(number) <= 1e9)) return number;
  }
  constexpr std::size_t most_shown = 120;
  throw ProcessFault(fmt::format(R"(printed {}{} in place of {{"{}": {}}}; other output belongs on standard error)",
                                 as_json_string(line.substr(0, most_shown)), line.size() > most_shown ? "..." : "", key,
                                 whole ? "WHOLE_NUMBER" : "NUMBER"));
}

std::string hello_line(const ExternalProgram& program, const PolicyRequest& request) {
  // The program looks the traffic up by name, so one that a flag made must be in the scenario too.
  Scenario scenario = request.scenario;
  const Traffic& traffic = request.traffic;
  if (traffic != Traffic{} && std::ranges::count(scenario.traffics, traffic.name, &Traffic::name) == 0) {
    scenario.traffics.push_back(traffic);
  }
  return fmt::format("{{\"type\": \"hello\", \"protocol\": {}, \"traffic\": {}, \"scenario\": {}}}\n", protocol_version,
                     as_json_string(traffic.name), program.scenario_json(scenario));
}

/// Returns the answer. Throws ProcessFault.
std::string greet(LineProcess& process, const std::string& hello) {
  std::string answer;
  double protocol = 0;
  try {
    answer = process.ask(hello);
    protocol = number_in_answer(answer, "protocol", /*whole=*/true);
  } catch (const ProcessFault& fault) {
    throw ProcessFault(fmt::format("was sent \"hello\" and {}", fault.what()));
  }
  if (protocol != protocol_version) {
    throw ProcessFault(fmt::format("speaks protocol {}, and this tourloop speaks {}", protocol, protocol_version));
  }
  return answer;
}

/// Asks a copy of the program that plays no day.
double planned_start_of(const ExternalProgram& program, const std::string& hello) {
  try {
    LineProcess process(program.command, program.time_limit);
    const std::string answer = greet(process, hello);
    process.finish("");
    return nlohmann::json::parse(answer).contains("planned_start") ? number_in_answer(answer, "planned_start", false)
                                                                   : 0;
  } catch (const ProcessFault& fault) {
    throw PolicyError(
        fmt::format("policy \"{}\", asked for its planned start: its program {}", program.name, fault.what()));
  }
}

class ExternalPolicy final : public Policy {
 public:
  ExternalPolicy(const ExternalProgram& program, const Scenario& scenario, const std::string& hello)
      : program_(program), scenario_(scenario), hello_(hello) {}
  ~ExternalPolicy() override {
    if (process_) process_->finish(unsent_);
  }

  int next_stop(const Situation& now) override {
    write_situation("depart", now);
    fmt::format_to(std::back_inserter(unsent_), ", \"allowed\": [{}]}}\n", fmt::join(now.allowed, ", "));
    return static_cast<int>(ask(now, "next", /*whole=*/true));
  }
  double stopover(const Situation& now) override {
    write_situation("arrive", now);
    fmt::format_to(std::back_inserter(unsent_), ", \"travelled\": {}}}\n", now.travelled);
    return ask(now, "stopover", /*whole=*/false);
  }
  void begin_day(std::int64_t day) override { day_ = day; }
  /// The line waits for the next question, which saves the program a wake-up.
  void end_day(double cost) override {
    if (process_) unsent_ += fmt::format("{{\"type\": \"end\", \"day\": {}, \"cost\": {}}}\n", day_, cost);
  }

 private:
  void write_situation(const char* type, const Situation& now) {
    fmt::format_to(std::back_inserter(unsent_), R"({{"type": "{}", "day": {}, "time": {}, "at": {}, "unvisited": [{}])",
                   type, now.day, now.time, now.at, fmt::join(now.unvisited, ", "));
  }

  double ask(const Situation& now, const char* key, bool whole) {
    try {
      if (!process_) greet(process_.emplace(program_.command, program_.time_limit), hello_);
      const std::string line = process_->ask(unsent_);
      unsent_.clear();
      return number_in_answer(line, key, whole);
    } catch (const ProcessFault& fault) {
      process_.reset();
      throw PolicyError(fmt::format("{}: its program {}", describe_state(scenario_, program_.name, now), fault.what()));
    }
  }

  const ExternalProgram& program_;
  const Scenario& scenario_;
  const std::string& hello_;
  std::optional<LineProcess> process_;  ///< Started at the first question.
  std::string unsent_;
  std::int64_t day_ = 0;
};

class ExternalStrategy final : public Strategy {
 public:
  ExternalStrategy(const ExternalProgram& program, const PolicyRequest& request)
      : program_(program),
        scenario_(request.scenario),
        hello_(hello_line(program, request)),
        planned_start_(leeway_of(request.scenario, request.start) > 0 ? planned_start_of(program, hello_) : 0) {}

  [[nodiscard]] std::unique_ptr<Policy> make_policy() const override {
    return std::make_unique<ExternalPolicy>(program_, scenario_, hello_);
  }
  [[nodiscard]] StrategyFacts facts() const override { return {.planned_start = planned_start_}; }

 private:
  ExternalProgram program_;
  const Scenario& scenario_;
  std::string hello_;
  double planned_start_;
};

}  // namespace

PolicyEntry external_policy(ExternalProgram program) {
  PolicyEntry entry{
      .name = program.name,
      .summary = "The external program: " + program.command,
      .options = {{"assume", "TRAFFIC", "The traffic that the program is told of. Default: the one simulated."}}};
  entry.solve = [program = std::move(program)](const PolicyRequest& request) {
    return std::make_shared<ExternalStrategy>(program, request);
  };
  return entry;
}

}  // namespace tourloop
