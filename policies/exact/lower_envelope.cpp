#include "policies/exact/lower_envelope.hpp"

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

void LowerEnvelope::add(const Option& option, int owner) {
  next_.make_room(2 * (now_.size + option.curve.size()));
  const Piece* held = now_.pieces.data();
  const int* held_owner = now_.owners.data();
  const Piece* offered = option.curve.data();
  const Piece* written_from = nullptr;
  std::size_t size = 0;

  for (double time = -far_time;;) {
    // Until `end`, both are straight.
    const Piece offer = moved(*offered, option);
    const double held_end = held[1].from;
    const double offer_end = offered[1].from - option.sooner;
    const double end = std::min(held_end, offer_end);
    const double slack = rounding_.of_time(end);
    const auto write = [&](bool offer_wins, double from) {
      const Piece* source = offer_wins ? offered : held;
      if (source == written_from) return;
      written_from = source;
      const Piece& piece = offer_wins ? offer : *held;
      next_.pieces[size] = {from, piece.at(from), piece.slope};
      next_.owners[size++] = offer_wins ? owner : *held_owner;
    };

    const double held_value = held->at(time);
    const double gap = offer.at(time) - held_value;
    const double steepest = std::max(std::abs(held->slope), std::abs(offer.slope));
    const bool tied = std::abs(gap) <= rounding_.of_value(held_value, steepest, time);
    if (!Rounding::same_slope(held->slope, offer.slope)) {
      const double closing = held->slope - offer.slope;
      const bool offer_wins = tied ? closing > 0 : gap < 0;
      write(offer_wins, time);
      if (offer_wins == (closing < 0) && std::abs(gap) < std::abs(closing) * (end - slack - time)) {
        write(!offer_wins, time + gap / closing);
      }
    } else if (!tied) {
      write(gap < 0, time);
    } else if (ties_ == TieRule::level_longest && steepest == 0 && std::abs(held_end - offer_end) > slack) {
      write(offer_end > held_end, time);
    } else {
      write(owner < *held_owner, time);
    }

    if (end >= far_time) break;
    time = end;
    if (held_end <= end + slack) {
      ++held;
      ++held_owner;
    }
    if (offer_end <= end + slack) ++offered;
  }
  next_.pieces[size] = curve_end;
  next_.size = size + 1;
  std::swap(now_, next_);
}

}  // namespace tourloop
