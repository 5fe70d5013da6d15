#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "scenarios/days/logged_days.hpp"
#include "scenarios/document.hpp"

namespace tourloop {

/// The days of a traffic's key `days`.
class StoredDays final : public DaySupply, public std::enable_shared_from_this<StoredDays> {
 public:
  /// Gives `traffic` these days, which are those of `tours` unless that is empty. With `learns`, its other keys become
  /// their statistics. `origin` names the file that they are from, as the key would from any folder; it may be null.
  static void attach(const Scenario& scenario, DatedDays days, std::vector<LoggedTour> tours, Node origin, bool learns,
                     Traffic& traffic);
  /// Null for a traffic without days, and for a user's.
  static const StoredDays* of(const Traffic& traffic) {
    return dynamic_cast<const StoredDays*>(traffic.days.supply.get());
  }

  [[nodiscard]] std::optional<std::int64_t> count() const override { return std::ssize(dated_.days); }
  [[nodiscard]] std::shared_ptr<const GivenDay> day(std::uint64_t /*seed*/, std::int64_t number) const override {
    return {shared_from_this(), &dated_.days.at(number)};
  }

  /// Whether any day starts at another time than was planned.
  [[nodiscard]] bool has_starts() const;
  /// Of the scenario that they were read for.
  [[nodiscard]] std::size_t stops() const { return stops_; }
  /// How many it holds, over all days.
  [[nodiscard]] std::size_t numbers() const;
  /// How many of the first `scored` days `belief` was learnt from, or was fitted to the date of.
  [[nodiscard]] std::int64_t days_known_to(const Traffic& belief, std::int64_t scored) const;

  /// The value of the key. Many days go into a file that is added to `files`; where that is null, they are left in the
  /// file that they came from. Throws LimitError where there is none, and a scenario can't hold them.
  [[nodiscard]] Node written(const std::vector<Stop>& stops, DaysFiles* files) const;

 private:
  [[nodiscard]] Node written_out(const std::vector<Stop>& stops) const;
  [[nodiscard]] std::string npy_bytes() const;

  DatedDays dated_;
  std::vector<LoggedTour> tours_;
  Node origin_;
  std::vector<std::uint64_t> checksums_;  ///< By day.
  std::size_t stops_ = 0;
};

/// The name that `written` gives a file, which holds its checksum.
std::string days_file_name(std::string_view bytes);
bool is_days_file_name(std::string_view name);

}  // namespace tourloop
