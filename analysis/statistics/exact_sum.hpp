#pragma once

#include <array>
#include <cstdint>

namespace tourloop {

class ByteReader;
class ByteWriter;

/// A sum of doubles with no rounding at all, so that neither the order nor the grouping of its terms changes a bit.
/// It is one fixed-point number that spans the whole range of a double (a Kulisch accumulator).
class ExactSum {
 public:
  /// Throws LimitError for a term that isn't finite.
  void add(double term);
  /// Adds a × b, unrounded.
  void add_product(double a, double b);
  void merge(const ExactSum& other);

  /// The sum to within one unit in the last place: the same bits for the same sum.
  [[nodiscard]] double value() const;

  void write(ByteWriter& writer) const;
  void read(ByteReader& reader);

 private:
  static constexpr int digit_count = 68;

  /// Brings every digit to between -2^31 and 2^31, a form that each sum has only one of.
  void carry();

  /// Digit i weighs 2^(32 i - 1074). Each has 64 bits, so carrying can wait for 2^30 terms.
  std::array<std::int64_t, digit_count> digits_{};
  int uncarried_terms_ = 0;
};

}  // namespace tourloop
