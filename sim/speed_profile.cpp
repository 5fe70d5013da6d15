#include "sim/speed_profile.hpp"

#include <algorithm>
#include <limits>
#include <set>

namespace tourloop {
namespace {

constexpr int first_repeat = -1;
constexpr int last_repeat = 14;

struct WindowEdge {
  double time = 0;
  double factor = 1;
  bool opens = false;
};

std::vector<WindowEdge> window_edges(std::span<const SpeedWindow> windows, double day_length) {
  std::vector<WindowEdge> edges;
  for (const SpeedWindow& window : windows) {
    for (int day = window.daily ? first_repeat : 0; day <= (window.daily ? last_repeat : 0); ++day) {
      const double from = window.from + day * day_length;
      const double to = window.to + day * day_length;
      if (to <= from) continue;
      edges.push_back({from, window.factor, true});
      edges.push_back({to, window.factor, false});
    }
  }
  std::ranges::sort(edges, {}, &WindowEdge::time);
  return edges;
}

}  // namespace

SpeedProfile::SpeedProfile(std::span<const SpeedWindow> windows, double day_length) {
  const std::vector<WindowEdge> edges = window_edges(windows, day_length);
  std::multiset<double> open;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (edges[i].opens) {
      open.insert(edges[i].factor);
    } else {
      open.erase(open.find(edges[i].factor));
    }
    if (i + 1 < edges.size() && edges[i + 1].time == edges[i].time) continue;
    double speed = 1;
    for (const double factor : open) speed *= factor;
    speed = std::max(speed, slowest_speed);
    if (speed != speed_before(changes_.size())) changes_.push_back({edges[i].time, speed});
  }
}

std::size_t SpeedProfile::next_change(double time) const {
  return std::ranges::upper_bound(changes_, time, {}, &Change::time) - changes_.begin();
}

double SpeedProfile::arrival_through_changes(double departure, double work) const {
  double time = departure;
  std::size_t next = next_change(time);
  for (; next < changes_.size(); ++next) {
    const double covered = (changes_[next].time - time) * speed_before(next);
    if (work <= covered) break;
    work -= covered;
    time = changes_[next].time;
  }
  return time + work / speed_before(next);
}

void SpeedProfile::arrivals(double departure, double first_work, double work_step, std::span<double> times) const {
  double time = departure;
  double covered = 0;
  std::size_t i = 0;
  for (std::size_t next = next_change(time); i < times.size(); ++next) {
    const double pace = 1 / speed_before(next);
    const double end = next < changes_.size() ? changes_[next].time : std::numeric_limits<double>::infinity();
    const double covered_at_end = covered + (end - time) * speed_before(next);
    for (; i < times.size(); ++i) {
      const double work = first_work + static_cast<double>(i) * work_step;
      if (work > covered_at_end) break;
      times[i] = time + (work - covered) * pace;
    }
    time = end;
    covered = covered_at_end;
  }
}

double SpeedProfile::work_between(double from, double to) const {
  double work = 0;
  std::size_t next = next_change(from);
  for (; next < changes_.size() && changes_[next].time < to; ++next) {
    work += (changes_[next].time - from) * speed_before(next);
    from = changes_[next].time;
  }
  return work + (to - from) * speed_before(next);
}

SpeedProfile::Range SpeedProfile::range_between(double from, double to) const {
  std::size_t next = next_change(from);
  Range range{speed_before(next), speed_before(next)};
  for (; next < changes_.size() && changes_[next].time < to; ++next) {
    range = {std::min(range.slowest, changes_[next].speed), std::max(range.fastest, changes_[next].speed)};
  }
  return range;
}

SpeedProfile SpeedProfile::within(double from, double to) const {
  SpeedProfile part;
  if (speed_at(from) != 1) part.changes_.push_back({from, speed_at(from)});
  for (std::size_t next = next_change(from); next < changes_.size() && changes_[next].time < to; ++next) {
    part.changes_.push_back(changes_[next]);
  }
  if (part.speed_before(part.changes_.size()) != 1) part.changes_.push_back({to, 1});
  return part;
}

}  // namespace tourloop
