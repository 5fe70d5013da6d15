#include "policies/solvers/exact/lower_envelope.hpp"

#include <utility>

namespace tourloop {
namespace {

Piece moved(const Piece& piece, const Option& option) {
  return {piece.from - option.sooner, piece.value + option.dearer, piece.slope};
}

}  // namespace

void LowerEnvelope::Buffer::make_room(std::size_t most) {
  if (pieces.size() >= most) return;
  pieces.resize(2 * most);
  owners.resize(2 * most);
}

void LowerEnvelope::begin(const Option& option, int owner) {
  now_.size = option.curve.size();
  now_.make_room(now_.size);
  for (std::size_t i = 0; i < now_.size; ++i) {
    now_.pieces[i] = moved(option.curve[i], option);
    now_.owners[i] = owner;
  }
}

/// Walks the envelope so far and one more option from left to right, and writes the lower of the two.
class LowerEnvelope::Merge {
 public:
  Merge(LowerEnvelope& envelope, const Option& option, int owner)
      : envelope_(envelope),
        option_(option),
        owner_(owner),
        held_(envelope.now_.pieces.data()),
        offered_(option.curve.data()) {
    envelope.next_.make_room(2 * (envelope.now_.size + option.curve.size()));
  }

  /// Leaves the envelope as it is before the piece that holds `time`, or the option's if that begins later.
  void skip_to(double time) {
    while (held_[1].from <= time) ++held_;
    while (offered_[1].from - option_.sooner <= time) ++offered_;
    time_ = std::max(held_->from, offered_->from - option_.sooner);
    const Piece* first = envelope_.now_.pieces.data();
    const Piece* end = held_->from < time_ ? held_ + 1 : held_;
    append_held(first, end);
    written_ = end == first ? nullptr : end - 1;
  }

  [[nodiscard]] double time() const { return time_; }

  /// Settles the stretch until either side bends. Returns false if that was the last.
  bool settle_next() {
    const Rounding& rounding = envelope_.rounding_;
    const Piece offer = moved(*offered_, option_);
    const double held_end = held_[1].from;
    const double offer_end = offered_[1].from - option_.sooner;
    const double end = std::min(held_end, offer_end);
    const double slack = rounding.of_time(end);

    const double held_value = held_->at(time_);
    const double gap = offer.at(time_) - held_value;
    const double steepest = std::max(std::abs(held_->slope), std::abs(offer.slope));
    const bool tied = std::abs(gap) <= rounding.of_value(held_value, steepest, time_);
    if (!Rounding::same_slope(held_->slope, offer.slope)) {
      const double closing = held_->slope - offer.slope;
      write(tied ? closing > 0 : gap < 0, time_);
      if (offer_leads_ == (closing < 0) && std::abs(gap) < std::abs(closing) * (end - slack - time_)) {
        write(!offer_leads_, time_ + gap / closing);
      }
    } else if (!tied) {
      write(gap < 0, time_);
    } else if (envelope_.ties_ == TieRule::level_longest && rounding.is_level(steepest) &&
               std::abs(held_end - offer_end) > slack) {
      write(offer_end > held_end, time_);
    } else {
      write(owner_ < owner_of(held_), time_);
    }

    time_ = end;
    held_ += held_end <= end + slack ? 1 : 0;
    offered_ += offer_end <= end + slack ? 1 : 0;
    return end < far_time;
  }

  /// Passes every stretch that begins before `until` and on which the leader stays lower by more than `margin`.
  void pass_clear_lead(double margin, double until) {
    const double sooner = option_.sooner;
    const double dearer = option_.dearer;
    const double sign = offer_leads_ ? -1 : 1;
    const Piece* held = held_;
    const Piece* offered = offered_;
    double time = time_;
    while (true) {
      const double held_end = held[1].from;
      const double offer_end = offered[1].from - sooner;
      const double end = std::min(held_end, offer_end);
      const double gap = offered->at(time + sooner) + dearer - held->at(time);
      const double gap_at_end = gap + (offered->slope - held->slope) * (end - time);
      if (std::min(sign * gap, sign * gap_at_end) <= margin || end >= far_time || time >= until) break;
      time = end;
      held += static_cast<std::size_t>(held_end <= offer_end);
      offered += static_cast<std::size_t>(offer_end <= held_end);
    }
    if (time == time_) return;
    write(offer_leads_, time_);
    held_ = held;
    offered_ = offered;
    time_ = time;
    copy_leader_until(time);
  }

  /// Leaves the rest of the envelope as it is.
  void finish() {
    if (!offer_has_led_) return;
    const Piece* end = &envelope_.now_.pieces[envelope_.now_.size - 1];
    if (time_ < far_time) {
      write(false, time_);
      append_held(held_ + 1, end);
    }
    Buffer& next = envelope_.next_;
    next.pieces[size_] = curve_end;
    next.size = size_ + 1;
    std::swap(envelope_.now_, next);
  }

 private:
  [[nodiscard]] int owner_of(const Piece* held) const {
    return envelope_.now_.owners[held - envelope_.now_.pieces.data()];
  }

  void append(const Piece& piece, int owner) {
    envelope_.next_.pieces[size_] = piece;
    envelope_.next_.owners[size_++] = owner;
  }

  void append_held(const Piece* first, const Piece* end) {
    const Buffer& now = envelope_.now_;
    std::copy(first, end, &envelope_.next_.pieces[size_]);
    std::copy_n(&now.owners[first - now.pieces.data()], end - first, &envelope_.next_.owners[size_]);
    size_ += end - first;
  }

  void write(bool offer_leads, double from) {
    offer_leads_ = offer_leads;
    offer_has_led_ = offer_has_led_ || offer_leads;
    const Piece* source = offer_leads ? offered_ : held_;
    if (std::exchange(written_, source) == source) return;
    const Piece piece = offer_leads ? moved(*source, option_) : *source;
    append({from, piece.at(from), piece.slope}, offer_leads ? owner_ : owner_of(source));
  }

  /// Writes the leader's pieces that begin before `time`, after the one written last.
  void copy_leader_until(double time) {
    const Piece* piece = written_;
    if (offer_leads_) {
      while (piece[1].from - option_.sooner < time) append(moved(*++piece, option_), owner_);
    } else {
      for (; piece[1].from < time; ++piece) append(piece[1], owner_of(piece + 1));
    }
    written_ = piece;
  }

  LowerEnvelope& envelope_;
  const Option option_;
  const int owner_;
  const Piece* held_;
  const Piece* offered_;
  const Piece* written_ = nullptr;
  double time_ = -far_time;
  std::size_t size_ = 0;
  bool offer_leads_ = false;
  bool offer_has_led_ = false;
};

void LowerEnvelope::add_between(const Option& option, int owner, double from, double to) {
  // No tie is wider than this, but on the steep pieces that a closed road makes.
  const Piece& last = now_.pieces[now_.size - 2];
  const double margin = now_.size > 2 ? 2 * rounding_.of_value(last.value, std::abs(last.slope), last.from) : never;
  Merge merge(*this, option, owner);
  if (from > -far_time) merge.skip_to(from);
  while (merge.time() < to && merge.settle_next()) merge.pass_clear_lead(margin, to);
  merge.finish();
}

void LowerEnvelope::add_plainly(const Option& option, int owner) {
  Merge merge(*this, option, owner);
  while (merge.settle_next()) {
  }
  merge.finish();
}

}  // namespace tourloop
