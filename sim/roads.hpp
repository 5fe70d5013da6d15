#pragma once

#include <cstddef>
#include <vector>

#include "sim/speed_profile.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

/// A traffic resolved leg by leg: the noise, incidents and speed that hold once the `legs` entries are applied.
/// Legs that are alike share an index into each list.
class Roads {
 public:
  struct Leg {
    double travel = 0;
    int noise = 0;
    int incidents = 0;
    int speed = 0;
  };

  Roads(const Scenario& scenario, const Traffic& traffic);

  [[nodiscard]] const Leg& leg(int from, int to) const { return legs_[static_cast<std::size_t>(from) * size_ + to]; }
  [[nodiscard]] const std::vector<Distribution>& noises() const { return noises_; }
  [[nodiscard]] const std::vector<Incidents>& incidents() const { return incidents_; }
  [[nodiscard]] const std::vector<SpeedProfile>& speeds() const { return speeds_; }
  [[nodiscard]] const SpeedProfile& speed(int from, int to) const { return speeds_[leg(from, to).speed]; }
  [[nodiscard]] const Distribution& day() const { return day_; }
  [[nodiscard]] const Distribution& start_delay() const { return start_delay_; }

  /// The leg's expected work, with negative factors and delays counted as 0.
  [[nodiscard]] double mean_work(int from, int to) const;
  [[nodiscard]] bool has_windows() const;
  [[nodiscard]] bool has_incidents() const;
  /// Whether any leg's work differs from day to day.
  [[nodiscard]] bool has_random_work() const;

 private:
  std::size_t size_;
  Distribution day_;
  Distribution start_delay_;
  std::vector<Leg> legs_;
  std::vector<Distribution> noises_;
  std::vector<Incidents> incidents_;
  std::vector<SpeedProfile> speeds_;
  std::vector<double> mean_factors_;
  std::vector<double> mean_delays_;
};

}  // namespace tourloop
