#include "policies/solvers/exact/screened_leg_step.hpp"

#include <bit>

#include "policies/solvers/shortcuts.hpp"

namespace tourloop {
namespace {

double first_bend(const Option& option) { return option.curve[1].from - option.sooner; }
double first_value(const Option& option) { return option.curve[0].value + option.dearer; }

}  // namespace

ScreenedLegStep::ScreenedLegStep(const Round& round, const Rounding& rounding)
    : round_(round),
      rounding_(rounding),
      plain_(round, rounding),
      envelope_(rounding, TieRule::level_longest),
      can_screen_(takes(Shortcut::leg_screening) && !round.has_windows() && !round.has_late_costs()) {}

void ScreenedLegStep::begin_node(std::span<const int> lasts, std::span<const Onward> onward) {
  onward_ = onward;
  screens_ = can_screen_ && onward.size() >= 3 && lasts.size() >= 2;
  if (!screens_) return;

  // The cells run from the first time of leaving at which any option bends to the last. After that all are parallel.
  first_time_ = never;
  double last_time = -never;
  double most_work = 0;
  for (const auto& [stop, curve] : onward) {
    double work = 0;
    for (const int last : lasts) work = std::max(work, round_.work(last, stop));
    most_work = std::max(most_work, work);
    first_time_ = std::min(first_time_, curve[1].from - work);
    last_time = std::max(last_time, curve[curve.size() - 2].from);
  }
  cell_ = (last_time - first_time_) / (screened_cells - 1);
  screens_ = cell_ > 1e3 * rounding_.of_time(last_time) && most_work <= cell_ * screened_cells;
  if (!screens_) return;

  stride_ = screened_cells + static_cast<std::size_t>(most_work / cell_) + 3;
  samples_.resize(std::max(samples_.size(), stride_ * onward.size()));
  doubts_.resize(samples_.size());
  for (std::size_t i = 0; i < onward.size(); ++i)
    sample(onward[i].curve, &samples_[i * stride_], &doubts_[i * stride_]);
  options_.resize(onward.size());
  sampled_.resize(onward.size());
  masks_.resize(onward.size());
}

void ScreenedLegStep::sample(Curve curve, float* samples, float* doubts) {
  // By sample: the last piece that begins since the sample before, and how much the slope changes there in all.
  pieces_.assign(stride_ + 2, 0);
  bends_.assign(stride_ + 2, 0);
  const double cells_a_unit = 1 / cell_;
  for (std::uint32_t i = 1; i + 1 < curve.size(); ++i) {
    const auto after = static_cast<int>((curve[i].from - first_time_) * cells_a_unit) + 1;
    pieces_[after] = i;
    bends_[after] += static_cast<float>(std::abs(curve[i].slope - curve[i - 1].slope));
  }
  std::uint32_t piece = 0;
  for (int i = 0; i < static_cast<int>(stride_); ++i) {
    piece = std::max(piece, pieces_[i]);
    samples[i] = static_cast<float>(curve[piece].at(first_time_ + i * cell_));
  }
  // A slope that varies by v over a cell keeps a curve within v × cell ÷ 4 of its chord. A shifted cell lies in two,
  // and its ends are themselves read off chords.
  const Piece& last = curve[curve.size() - 2];
  const auto tie = static_cast<float>(8 * rounding_.of_value(0, last.slope, std::max(-first_time_, last.from)));
  const auto half_cell = static_cast<float>(0.501 * cell_);
  const float* bends = bends_.data();
  for (std::size_t i = 0; i < stride_; ++i) doubts[i] = (bends[i + 1] + bends[i + 2]) * half_cell + tie;
}

std::size_t ScreenedLegStep::first_leader() const {
  std::size_t leader = 0;
  for (std::size_t i = 1; i < options_.size(); ++i) {
    const double gap = first_value(options_[i]) - first_value(options_[leader]);
    leader = gap < 0 || (gap == 0 && first_bend(options_[i]) > first_bend(options_[leader])) ? i : leader;
  }
  return leader;
}

const LowerEnvelope& ScreenedLegStep::best_of(int from) {
  if (!screens_) return plain_.best_of(from, onward_);
  const double cells_a_unit = 1 / cell_;
  for (std::size_t i = 0; i < onward_.size(); ++i) {
    const double work = round_.work(from, onward_[i].stop);
    const auto whole = static_cast<int>(work * cells_a_unit);
    options_[i] = {onward_[i].curve, work, round_.travel_cost * work};
    sampled_[i] = {&samples_[i * stride_ + whole], &doubts_[i * stride_ + whole],
                   static_cast<float>(work * cells_a_unit - whole), static_cast<float>(options_[i].dearer)};
  }
  screen_cells(sampled_, masks_);

  // No cost falls, so until the first leader bends only one that ties with it as long can take its place.
  const std::size_t leader = first_leader();
  const double level_until = first_bend(options_[leader]);
  const double rival_value =
      first_value(options_[leader]) + 2 * rounding_.of_value(first_value(options_[leader]), 0, 0);
  const double rival_bend = level_until - 2 * rounding_.of_time(level_until);
  const double level_cells = std::max((rival_bend - first_time_) * cells_a_unit, 0.0);
  const std::uint64_t open_cells =
      level_cells < screened_cells ? ~std::uint64_t{0} << static_cast<int>(level_cells) : 0;

  envelope_.begin(options_[leader], static_cast<int>(leader));
  for (std::size_t i = 0; i < options_.size(); ++i) {
    const std::uint64_t cells = masks_[i] & open_cells;
    const bool is_rival = first_value(options_[i]) <= rival_value && first_bend(options_[i]) >= rival_bend;
    if (i == leader || (cells == 0 && !is_rival)) continue;
    const auto end = static_cast<std::size_t>(std::bit_width(cells));
    const double from_time = is_rival ? -far_time : first_time_ + std::countr_zero(cells) * cell_;
    const double to_time =
        is_rival || end == screened_cells ? far_time : first_time_ + static_cast<double>(end) * cell_;
    envelope_.add_between(options_[i], static_cast<int>(i), from_time, to_time);
  }
  return envelope_;
}

}  // namespace tourloop
