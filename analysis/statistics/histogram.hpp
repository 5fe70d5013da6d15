#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <vector>

namespace tourloop {

class ByteReader;
class ByteWriter;

/// The distribution of finite values from 0 up, as counts, so that merging in any order gives the same.
///
/// Each value is rounded to 10 significant bits, which is within 0.1% and keeps whole numbers up to 1,024. The least
/// and the greatest value are kept as they are. A fleet has thousands of these, so memory is only
/// 1 KB for each power of two that is met, until a count passes 65,535.
class Histogram {
 public:
  struct Bin {
    double value = 0;
    std::int64_t count = 0;
  };

  /// The most that rounding moves a value, as a share of it.
  static constexpr double relative_error = 0x1p-10;

  void add(std::span<const double> values);
  void merge(const Histogram& other);

  /// Ascending, and none is empty.
  [[nodiscard]] std::vector<Bin> bins() const;

  void write(ByteWriter& writer) const;
  void read(ByteReader& reader);

 private:
  static constexpr unsigned fraction_bits = 9;
  static constexpr std::size_t page_size = std::size_t{1} << fraction_bits;
  static constexpr std::size_t page_count = 2048;
  static constexpr std::size_t pages_in_a_group = 32;

  /// The counts of one exponent of a double.
  class Page {
   public:
    [[nodiscard]] std::int64_t count(std::size_t i) const { return low_[i] + (rest_ ? (*rest_)[i] : 0); }
    void add(std::size_t i, std::int64_t count);

   private:
    std::array<std::uint16_t, page_size> low_{};
    std::unique_ptr<std::array<std::int64_t, page_size>> rest_;
  };
  using PageGroup = std::array<std::unique_ptr<Page>, pages_in_a_group>;

  static std::size_t slot_of(double value);
  void add_to_slot(std::size_t slot, std::int64_t count);
  /// Calls `take(slot, count)` for each count that isn't 0, in order.
  template <class Take>
  void for_each_count(const Take& take) const;
  void note_extremes(Bin least, Bin greatest);

  /// A group or a page is made when first met.
  std::array<std::unique_ptr<PageGroup>, page_count / pages_in_a_group> groups_;
  Bin least_{std::numeric_limits<double>::infinity(), 0};
  Bin greatest_{-std::numeric_limits<double>::infinity(), 0};
};

std::int64_t count_of(std::span<const Histogram::Bin> bins);

/// The least value that at least `numerator / denominator` of the values don't exceed. `bins` is not empty.
double quantile(std::span<const Histogram::Bin> bins, std::int64_t numerator, std::int64_t denominator = 100);

/// The mean of the greatest `100 - percent` per cent of the values.
double tail_mean(std::span<const Histogram::Bin> bins, int percent);

}  // namespace tourloop
