#include <fmt/core.h>

#include <array>
#include <cmath>

#include "scenarios/import/instance.hpp"
#include "scenarios/import/numbers.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

struct CustomerTable {
  std::string_view rows;
  int first_line = 0;
};

/// What follows the heading `CUST NO. ...`, where the line `VEHICLE` stands above it.
std::optional<CustomerTable> customer_table(std::string_view content) {
  constexpr int most_heading_lines = 40;
  bool has_vehicles = false;
  for (int line = 1; line <= most_heading_lines; ++line) {
    std::string_view rest_of_line = text::take_line(content);
    const std::string first_word = text::lower(text::take_word(rest_of_line));
    has_vehicles = has_vehicles || first_word == "vehicle";
    if (has_vehicles && first_word == "cust") return CustomerTable{content, line + 1};
  }
  return std::nullopt;
}

}  // namespace

bool is_solomon(std::string_view content) { return customer_table(content).has_value(); }

Instance read_solomon(const TextFile& file, Report& report) {
  const CustomerTable table = customer_table(file.text).value_or(CustomerTable{});
  Instance instance;
  std::vector<Stop>& stops = instance.scenario.stops;
  std::vector<std::array<double, 2>> points;
  double opening = 0;
  std::string_view rows = table.rows;
  for (int line = table.first_line; !rows.empty(); ++line) {
    NumberReader numbers(text::take_line(rows), file.place.at(line), report);
    if (numbers.done()) continue;
    if (stops.size() > limits::instance_stops)
      past_limit(numbers.place(), limits::instance_stops, "stops besides the depot");
    const std::size_t number = numbers.next_whole("a customer's number", {0, limits::duration});
    if (number != stops.size()) {
      report.fault(numbers.place(), fmt::format("customer {} stands where {} should; number them from 0, the depot",
                                                number, stops.size()));
      report.throw_faults();
    }
    points.push_back({numbers.next("x", {-limits::duration, limits::duration}),
                      numbers.next("y", {-limits::duration, limits::duration})});
    numbers.next("the demand", {-limits::time, limits::time});
    const double ready = numbers.next("the ready time", {0, limits::time});
    const double due = numbers.next("the due date", {0, limits::time});
    const double service = numbers.next("the service time", {0, limits::duration});
    numbers.expect_end("the service time");
    if (number == 0) opening = ready;
    stops.push_back({.name = number == 0 ? imported_depot : std::to_string(number),
                     .due = due - opening,
                     .ready = number == 0 ? -never : ready - opening,
                     .stopover = service,
                     .min_stopover = service});
  }
  report.throw_faults();

  instance.scenario.due_at = DueAt::arrival;
  instance.scenario.travel_cost = 1;
  instance.straight_line = [points = std::move(points)](int from, int to) {
    const double dx = points[from][0] - points[to][0];
    const double dy = points[from][1] - points[to][1];
    return std::sqrt(dx * dx + dy * dy);
  };
  instance.time = [line = instance.straight_line](int from, int to) { return std::floor(10 * line(from, to)) / 10; };
  instance.remarks = {"A Solomon instance. Travel times are distances, cut to one decimal.", soft_due_times};
  if (opening != 0)
    report.warn(file.place, fmt::format("the depot opens at {}, so times are counted from there", opening));
  warn_not_carried_over(file.place, {"the number of vehicles", "their capacity", "demands"}, report);
  return instance;
}

}  // namespace tourloop
