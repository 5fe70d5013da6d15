#include "analysis/statistics/exact_sum.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/bytes.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

constexpr int digit_bits = 32;
constexpr std::int64_t digit_base = std::int64_t{1} << digit_bits;
constexpr int least_exponent = -1074;
constexpr int terms_between_carries = 1 << 29;

}  // namespace

void ExactSum::add(double term) {
  if (term == 0) return;
  if (!std::isfinite(term)) {
    throw LimitError("the costs or times are too large to add up; give the scenario smaller weights or a larger unit");
  }
  constexpr std::uint64_t hidden_bit = std::uint64_t{1} << 52U;
  const auto bits = std::bit_cast<std::uint64_t>(std::abs(term));
  const std::uint64_t exponent = bits / hidden_bit;
  const std::uint64_t mantissa = bits % hidden_bit + (exponent > 0 ? hidden_bit : 0);
  const std::uint64_t place = std::max<std::uint64_t>(exponent, 1) - 1;

  const std::uint64_t digit = place / digit_bits;
  const std::uint64_t shift = place % digit_bits;
  const std::uint64_t upper = mantissa >> (digit_bits - shift);
  const std::int64_t sign = term < 0 ? -1 : 1;
  digits_[digit] += sign * static_cast<std::uint32_t>(mantissa << shift);
  digits_[digit + 1] += sign * static_cast<std::uint32_t>(upper);
  digits_[digit + 2] += sign * static_cast<std::int64_t>(upper / digit_base);
  if (++uncarried_terms_ >= terms_between_carries) carry();
}

void ExactSum::add_product(double a, double b) {
  const double rounded = a * b;
  add(rounded);
  add(std::fma(a, b, -rounded));
}

void ExactSum::merge(const ExactSum& other) {
  for (int i = 0; i < digit_count; ++i) digits_[i] += other.digits_[i];
  carry();
}

void ExactSum::carry() {
  for (int i = 0; i + 1 < digit_count; ++i) {
    const std::int64_t kept = static_cast<std::int32_t>(digits_[i]);
    digits_[i + 1] += (digits_[i] - kept) / digit_base;
    digits_[i] = kept;
  }
  uncarried_terms_ = 0;
}

double ExactSum::value() const {
  ExactSum sum = *this;
  sum.carry();
  double total = 0;
  for (int i = 0; i < digit_count; ++i) {
    if (sum.digits_[i] != 0) total += std::ldexp(static_cast<double>(sum.digits_[i]), digit_bits * i + least_exponent);
  }
  return total;
}

void ExactSum::write(ByteWriter& writer) const {
  ExactSum sum = *this;
  sum.carry();
  writer.put(digit_count - std::count(sum.digits_.begin(), sum.digits_.end(), 0));
  for (int i = 0; i < digit_count; ++i) {
    if (sum.digits_[i] == 0) continue;
    writer.put(i);
    writer.put(static_cast<std::uint32_t>(sum.digits_[i]));
  }
}

void ExactSum::read(ByteReader& reader) {
  *this = {};
  for (std::size_t left = reader.length(); left > 0; --left) {
    const std::size_t digit = reader.number_below(digit_count);
    digits_[digit] = static_cast<std::int32_t>(reader.number());
  }
}

}  // namespace tourloop
