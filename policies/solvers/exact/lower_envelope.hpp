#pragma once

#include <span>
#include <vector>

#include "policies/solvers/exact/curve.hpp"

// The pointwise minimum of piecewise-linear functions (equations 9, 12, 14 and 50), by merging them one at a time.
// Invariant: at every time the envelope equals its owner's option, and no option is lower by more than rounding.

namespace tourloop {

/// A curve taken `sooner` in time and `dearer` in cost: what a leg of fixed length makes of the cost on arrival.
struct Option {
  Curve curve;
  double sooner = 0;
  double dearer = 0;

  [[nodiscard]] double at(double time) const { return value_at(curve, time + sooner) + dearer; }
};

enum class TieRule {
  level_longest,  ///< The option whose cost stays level longest, then the lowest owner.
  lowest_owner,
};

/// The least of several options at every time, and whose it is. Where two cross, the moment belongs to the one that
/// is lower after it. Adding an option takes time linear in the pieces.
class LowerEnvelope {
 public:
  LowerEnvelope(const Rounding& rounding, TieRule ties) : rounding_(rounding), ties_(ties) {}

  void begin(const Option& option, int owner);
  void add(const Option& option, int owner) { add_between(option, owner, -far_time, far_time); }
  /// For an option that is known to be higher than the final envelope outside these times.
  void add_between(const Option& option, int owner, double from, double to);
  /// As `add`, weighing ties on every piece, where `add` passes quickly over those on which one side is clearly lower.
  void add_plainly(const Option& option, int owner);

  [[nodiscard]] Curve curve() const { return {now_.pieces.data(), now_.size}; }
  /// One for each piece.
  [[nodiscard]] std::span<const int> owners() const { return {now_.owners.data(), now_.size - 1}; }

 private:
  /// Only ever grows, so that writing a piece needs no check.
  struct Buffer {
    std::vector<Piece> pieces;
    std::vector<int> owners;
    std::size_t size = 0;

    void make_room(std::size_t most);
  };

  class Merge;

  Rounding rounding_;
  TieRule ties_;
  Buffer now_;
  Buffer next_;
};

}  // namespace tourloop
