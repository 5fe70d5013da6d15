#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "scenarios/import/instance.hpp"
#include "scenarios/import/numbers.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {

bool is_tsptw(std::string_view content) {
  while (!content.empty()) {
    const std::string_view line = text::take_line(content);
    const std::string_view first = text::trim(line.substr(0, line.find('#')));
    if (!first.empty()) return std::all_of(first.begin(), first.end(), text::is_digit);
  }
  return false;
}

Instance read_tsptw(const TextFile& file, Report& report) {
  constexpr double any = std::numeric_limits<double>::max();
  NumberReader numbers(file.text, file.place.at(1), report);
  const std::size_t size = numbers.next_whole("the number of places", {2, limits::time});
  if (size > limits::stops + 1) past_limit(numbers.place(), limits::stops, "stops besides the depot");
  std::vector<double> times;
  for (std::size_t cell = 0; cell < size * size; ++cell) {
    times.push_back(numbers.next("a travel time", {cell / size == cell % size ? -any : 0, any}));
  }

  Instance instance;
  instance.scenario.due_at = DueAt::arrival;
  double opening = 0;
  for (std::size_t place = 0; place < size; ++place) {
    const double ready = numbers.next("an earliest time", {0, limits::time});
    const double due = numbers.next("a latest time", {0, limits::time});
    if (place == 0) opening = ready;
    instance.scenario.stops.push_back(
        place == 0 ? Stop{.name = imported_depot, .due = due - opening}
                   : Stop{.name = std::to_string(place), .due = due - opening, .ready = ready - opening});
  }
  numbers.expect_end("the last time window");
  report.throw_faults();

  if (opening != 0)
    report.warn(file.place, fmt::format("the depot opens at {}, so times are counted from there", opening));
  instance.time = [times = std::move(times), size](int from, int to) { return times[from * size + to]; };
  instance.remarks = {"A TSPTW instance. Service times are part of the travel times.", soft_due_times};
  return instance;
}

}  // namespace tourloop
