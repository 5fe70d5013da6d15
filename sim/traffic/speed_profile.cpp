#include "sim/traffic/speed_profile.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <utility>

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
  std::vector<Change> changes;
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
    if (speed != (changes.empty() ? 1 : changes.back().speed)) changes.push_back({edges[i].time, speed});
  }
  own(std::move(changes));
}

void SpeedProfile::own(std::vector<Change> changes) {
  owner_ = changes.empty() ? nullptr : std::make_shared<const std::vector<Change>>(std::move(changes));
  changes_ = owner_ ? std::span(*owner_) : std::span<const Change>();
  constexpr std::size_t few_changes = 8;
  const std::size_t count = changes_.size();
  const bool is_parted = std::ranges::any_of(changes_, [](const Change& change) { return change.part != 0; });
  changes_a_unit_ = is_parted && count > few_changes
                        ? static_cast<double>(count - 3) / (changes_[count - 2].time - changes_[1].time)
                        : 0;
}

SpeedProfile SpeedProfile::in_parts(std::span<const TimedTravel> parts, double day_length) const {
  // Each part is a window whose factor is its number.
  std::vector<SpeedWindow> numbered;
  for (const TimedTravel& part : parts) {
    numbered.push_back({part.from, part.to, static_cast<double>(numbered.size() + 1), part.daily});
  }
  const std::vector<WindowEdge> edges = window_edges(numbered, day_length);
  std::set<double> times;
  for (const WindowEdge& edge : edges) times.insert(edge.time);
  for (const Change& change : changes_) times.insert(change.time);

  std::vector<Change> changes;
  std::vector<double> open;  // Rounding can make neighbours overlap for an instant; the later one counts.
  auto edge = edges.begin();
  for (const double time : times) {
    for (; edge != edges.end() && edge->time == time; ++edge) {
      if (edge->opens) {
        open.push_back(edge->factor);
      } else {
        open.erase(std::ranges::find(open, edge->factor));
      }
    }
    const double speed = speed_at(time);
    changes.push_back({time, speed == slowest_speed ? 0 : speed, open.empty() ? 0 : static_cast<int>(open.back())});
  }
  SpeedProfile parted;
  parted.own(std::move(changes));
  return parted;
}

SpeedProfile SpeedProfile::scaled(std::shared_ptr<const double> factors) const {
  SpeedProfile copy = *this;
  copy.factors_ = std::move(factors);
  return copy;
}

std::size_t SpeedProfile::next_change(double time) const {
  if (changes_a_unit_ > 0) {
    // Hourly changes are evenly spaced, but for the two at the ends of a narrowed profile.
    const double along =
        std::min((time - changes_[1].time) * changes_a_unit_, static_cast<double>(changes_.size() - 3));
    const std::size_t guess = along > 0 ? static_cast<std::size_t>(along) + 2 : 2;
    if (changes_[guess - 1].time <= time && time < changes_[guess].time) return guess;
  }
  return std::ranges::upper_bound(changes_, time, {}, &Change::time) - changes_.begin();
}

double SpeedProfile::arrival_through_changes(double departure, double work) const {
  const auto from_change = [&](std::size_t next, const auto& speed_up_to) {
    double time = departure;
    for (; next < changes_.size(); ++next) {
      const double covered = (changes_[next].time - time) * speed_up_to(next);
      if (work <= covered) break;
      work -= covered;
      time = changes_[next].time;
    }
    return time + work / speed_up_to(next);
  };
  if (factors_) return from_change(next_change(departure), [this](std::size_t next) { return speed_before(next); });
  // Plain windows are the simulator's inner loop, so they are spared all that parts need.
  return from_change(std::ranges::upper_bound(changes_, departure, {}, &Change::time) - changes_.begin(),
                     [this](std::size_t next) { return next == 0 ? 1 : changes_[next - 1].speed; });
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
    const double speed = speed_before(next + 1);
    range = {std::min(range.slowest, speed), std::max(range.fastest, speed)};
  }
  return range;
}

SpeedProfile SpeedProfile::within(double from, double to) const {
  const auto is_usual = [](const Change& change) { return change.speed == 1 && change.part == 0; };
  std::vector<Change> kept;
  std::size_t next = next_change(from);
  if (next > 0 && !is_usual(changes_[next - 1]))
    kept.push_back({from, changes_[next - 1].speed, changes_[next - 1].part});
  for (; next < changes_.size() && changes_[next].time < to; ++next) kept.push_back(changes_[next]);
  if (!kept.empty() && !is_usual(kept.back())) kept.push_back({to});
  SpeedProfile narrowed = *this;
  narrowed.own(std::move(kept));
  return narrowed;
}

SpeedProfile SpeedProfile::around(double from, double to) const {
  const std::size_t first = std::max<std::size_t>(next_change(from), 1) - 1;
  SpeedProfile view = *this;
  view.changes_ = changes_.subspan(first, std::max(next_change(to), first) - first);
  view.changes_a_unit_ = 0;
  return view;
}

void SpeedProfile::narrow(std::span<SpeedProfile> profiles, double from, double to) {
  std::map<std::shared_ptr<const std::vector<Change>>, SpeedProfile> narrowed;
  for (SpeedProfile& profile : profiles) {
    if (!profile.factors_) {
      profile = profile.within(from, to);
      continue;
    }
    const auto [found, is_new] = narrowed.try_emplace(profile.owner_);
    if (is_new) found->second = profile.within(from, to);
    profile = found->second.scaled(profile.factors_);
  }
}

}  // namespace tourloop
