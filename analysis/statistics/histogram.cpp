#include "analysis/statistics/histogram.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/bytes.hpp"
#include "base/wide_vectors.hpp"

namespace tourloop {
namespace {

constexpr unsigned mantissa_bits = 52;

/// Turns a double's bits into an integer of the same order, and back. Unlike doubles, those have a minimum in vectors.
std::int64_t ordered(std::int64_t bits) { return bits < 0 ? bits ^ std::numeric_limits<std::int64_t>::max() : bits; }

/// The least and the greatest.
TOURLOOP_WIDE_VECTORS std::pair<double, double> range_of(std::span<const double> values) {
  std::int64_t least = std::numeric_limits<std::int64_t>::max();
  std::int64_t greatest = std::numeric_limits<std::int64_t>::min();
  for (const double value : values) {
    least = std::min(least, ordered(std::bit_cast<std::int64_t>(value)));
    greatest = std::max(greatest, ordered(std::bit_cast<std::int64_t>(value)));
  }
  return {std::bit_cast<double>(ordered(least)), std::bit_cast<double>(ordered(greatest))};
}

TOURLOOP_WIDE_VECTORS std::int64_t times_in(std::span<const double> values, double wanted) {
  std::int64_t times = 0;
  for (const double value : values) times += value == wanted ? 1 : 0;
  return times;
}

}  // namespace

std::size_t Histogram::slot_of(double value) {
  // The bits of a positive double rise with its value, so rounding them rounds it. The sign, as of -0, is dropped.
  constexpr unsigned dropped_bits = mantissa_bits - fraction_bits;
  constexpr std::uint64_t half_a_slot = std::uint64_t{1} << (dropped_bits - 1);
  return ((std::bit_cast<std::uint64_t>(value) + half_a_slot) >> dropped_bits) % (page_count * page_size);
}

inline void Histogram::Page::add(std::size_t i, std::int64_t count) {
  const std::int64_t sum = low_[i] + count;
  low_[i] = static_cast<std::uint16_t>(sum);
  if (sum == low_[i]) [[likely]]
    return;
  if (!rest_) rest_ = std::make_unique<std::array<std::int64_t, page_size>>();
  (*rest_)[i] += sum - low_[i];
}

inline void Histogram::add_to_slot(std::size_t slot, std::int64_t count) {
  std::unique_ptr<PageGroup>& group = groups_[slot / page_size / pages_in_a_group];
  if (!group) [[unlikely]]
    group = std::make_unique<PageGroup>();
  std::unique_ptr<Page>& page = (*group)[slot / page_size % pages_in_a_group];
  if (!page) [[unlikely]]
    page = std::make_unique<Page>();
  page->add(slot % page_size, count);
}

template <class Take>
void Histogram::for_each_count(const Take& take) const {
  for (std::size_t group = 0; group < groups_.size(); ++group) {
    for (std::size_t at = 0; groups_[group] && at < pages_in_a_group; ++at) {
      const Page* const page = (*groups_[group])[at].get();
      for (std::size_t i = 0; page != nullptr && i < page_size; ++i) {
        if (page->count(i) != 0) take((group * pages_in_a_group + at) * page_size + i, page->count(i));
      }
    }
  }
}

void Histogram::add(std::span<const double> values) {
  if (values.empty()) return;
  const auto [least, greatest] = range_of(values);
  // Most rounds have a cost that is the same every day, such as none for travel.
  if (least == greatest) {
    add_to_slot(slot_of(least), std::ssize(values));
  } else {
    for (const double value : values) add_to_slot(slot_of(value), 1);
  }
  note_extremes({least, least <= least_.value ? times_in(values, least) : 0},
                {greatest, greatest >= greatest_.value ? times_in(values, greatest) : 0});
}

void Histogram::note_extremes(Bin least, Bin greatest) {
  // Adding 0 turns -0 into 0, which would else depend on which came first.
  if (least.value < least_.value) least_ = {least.value + 0.0, 0};
  if (least.value == least_.value) least_.count += least.count;
  if (greatest.value > greatest_.value) greatest_ = {greatest.value + 0.0, 0};
  if (greatest.value == greatest_.value) greatest_.count += greatest.count;
}

void Histogram::merge(const Histogram& other) {
  other.for_each_count([&](std::size_t slot, std::int64_t count) { add_to_slot(slot, count); });
  note_extremes(other.least_, other.greatest_);
}

std::vector<Histogram::Bin> Histogram::bins() const {
  if (least_.count == 0) return {};
  std::vector<Bin> found{least_};
  if (least_.value == greatest_.value) return found;
  const std::size_t first = slot_of(least_.value);
  const std::size_t last = slot_of(greatest_.value);
  for_each_count([&](std::size_t slot, std::int64_t count) {
    if (slot == first) count -= least_.count;
    if (slot == last) count -= greatest_.count;
    const auto value = std::bit_cast<double>(slot << (mantissa_bits - fraction_bits));
    if (count > 0) found.push_back({std::clamp(value, least_.value, greatest_.value), count});
  });
  found.push_back(greatest_);
  return found;
}

void Histogram::write(ByteWriter& writer) const {
  for (const Bin& extreme : {least_, greatest_}) {
    writer.put(extreme.value);
    writer.put(extreme.count);
  }
  // Each count that isn't 0, then how far its slot is past the one before. A count of 0 ends the list.
  std::size_t previous = 0;
  for_each_count([&](std::size_t slot, std::int64_t count) {
    writer.put(count);
    writer.put(slot - std::exchange(previous, slot));
  });
  writer.put(0);
}

void Histogram::read(ByteReader& reader) {
  *this = {};
  for (Bin* extreme : {&least_, &greatest_}) {
    reader.get(extreme->value);
    reader.get(extreme->count);
  }
  std::size_t slot = 0;
  while (const std::uint64_t count = reader.number()) {
    slot += reader.number_below(page_count * page_size - slot);
    add_to_slot(slot, static_cast<std::int64_t>(count));
  }
}

std::int64_t count_of(std::span<const Histogram::Bin> bins) {
  std::int64_t count = 0;
  for (const Histogram::Bin& bin : bins) count += bin.count;
  return count;
}

double quantile(std::span<const Histogram::Bin> bins, std::int64_t numerator, std::int64_t denominator) {
  // In whole numbers: as a double, 0.95 of 20 values might round up to 20.
  const std::int64_t count = count_of(bins);
  std::int64_t rank =
      count / denominator * numerator + (count % denominator * numerator + denominator - 1) / denominator;
  for (const Histogram::Bin& bin : bins) {
    rank -= bin.count;
    if (rank <= 0) return bin.value;
  }
  return bins.back().value;
}

double tail_mean(std::span<const Histogram::Bin> bins, int percent) {
  const double threshold = quantile(bins, percent);
  const double tail_size = static_cast<double>(count_of(bins)) * (100 - percent) / 100;
  double excess = 0;
  for (const Histogram::Bin& bin : bins) {
    excess += std::max(bin.value - threshold, 0.0) * static_cast<double>(bin.count);
  }
  return std::min(threshold + excess / tail_size, bins.back().value);
}

}  // namespace tourloop
