#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "policies/solvers/exact/leg_step.hpp"
#include "policies/solvers/exact/screen_cells.hpp"

// A shortcut for the lower envelope: options are first screened on samples.
// Invariant: it gives the envelope and the owners that LegStep gives.

namespace tourloop {

/// LegStep::best_of for all the states of a node, with each option merged only over the times at which it can be
/// lowest. That gives the same envelope, as what is left out is surely higher than something that isn't.
///
/// The states of a node choose among the same curves, each shifted by its own legs. So the curves are sampled once,
/// with a bound on how far they bend away from their chords, and each state screens the shifted samples in vectors.
/// It assumes that a leg is a shift and that no curve jumps. Otherwise every option is merged whole.
class ScreenedLegStep {
 public:
  ScreenedLegStep(const Round& round, const Rounding& rounding);

  void keep_to_range(double from, double to) { plain_.keep_to_range(from, to); }
  /// `onward` must last while `best_of` is used.
  void begin_node(std::span<const int> lasts, std::span<const Onward> onward);
  /// `from` is one of the node's last stops. Valid until the next call.
  const LowerEnvelope& best_of(int from);

 private:
  void sample(Curve curve, float* samples, float* doubts);
  /// The option that is best at the earliest times, where all are level.
  [[nodiscard]] std::size_t first_leader() const;

  const Round& round_;
  Rounding rounding_;
  LegStep plain_;
  LowerEnvelope envelope_;
  std::span<const Onward> onward_;
  bool can_screen_;
  bool screens_ = false;
  double first_time_ = 0;
  double cell_ = 0;
  std::size_t stride_ = 0;
  std::vector<float> samples_;
  std::vector<float> doubts_;
  std::vector<std::uint32_t> pieces_;
  std::vector<float> bends_;
  std::vector<Option> options_;
  std::vector<SampledOption> sampled_;
  std::vector<std::uint64_t> masks_;
};

}  // namespace tourloop
