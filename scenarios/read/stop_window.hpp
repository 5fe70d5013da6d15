#pragma once

#include "scenarios/files/stops/stops_file.hpp"
#include "scenarios/read/time_reader.hpp"

namespace tourloop {

/// Reads the `ready` and `due` of stops, and settles on which day their clock times lie.
class WindowReader {
 public:
  /// `origin` is null for `stops` that are listed in the scenario itself.
  WindowReader(const Field& stops, const TimeReader& times, const StopsOrigin* origin);

  /// A depot has no `ready`.
  void read(const Field& field, bool is_depot, Stop& stop) const;

 private:
  /// Seconds after midnight, as they are written.
  struct Clocks {
    double ready = 0;
    double due = 0;
  };

  /// These two give whether they have said what is odd about the window.
  bool place_clocks(const Field& field, Clocks clocks, Stop& stop) const;
  [[nodiscard]] bool warn_of_order(const Field& due, Clocks clocks, bool open_already) const;
  void place_ready_alone(const Field& ready, double clock, Stop& stop) const;
  void warn_of_due(const Field& field, const Stop& stop) const;
  [[nodiscard]] double in_unit(double seconds) const;

  const TimeReader& times_;
  double start_;
  bool from_file_;
  bool imported_;
  bool counts_past_twelve_ = false;  ///< Whether any stop's time shows a clock of 24 hours.
};

}  // namespace tourloop
