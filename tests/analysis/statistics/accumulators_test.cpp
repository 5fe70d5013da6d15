#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "analysis/statistics/student.hpp"
#include "analysis/statistics/tally.hpp"
#include "base/bytes.hpp"
#include "tests/support/catch.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// A third are 0, and the rest span twelve powers of ten.
std::vector<double> spread_out_values(std::size_t count, unsigned seed) {
  std::mt19937 generator(seed);
  std::uniform_real_distribution<double> exponent(-6, 6);
  std::vector<double> values(count);
  for (double& value : values) value = generator() % 3 == 0 ? 0 : std::pow(10, exponent(generator));
  return values;
}

template <class Accumulator>
Accumulator in_chunks(std::span<const double> values, std::size_t chunk) {
  Accumulator accumulator;
  for (std::size_t first = 0; first < values.size(); first += chunk) {
    accumulator.add(values.subspan(first, std::min(chunk, values.size() - first)));
  }
  return accumulator;
}

Outcomes days_that_cost(const std::vector<double>& costs) {
  Outcomes outcomes;
  for (const double cost : costs) outcomes.days.push_back({.tardiness_cost = cost});
  return outcomes;
}

TEST_CASE("an exact sum loses nothing to terms that cancel") {
  const double small = GENERATE(1.0, -0.1, 5e-324, -2.5e-308, 1e200);
  ExactSum sum;
  for (const double term : {1.7e308, small, 1e-100, -1.7e308, -1e-100}) sum.add(term);
  CHECK(sum.value() == small);
  CHECK(from_bytes<ExactSum>(to_bytes(sum)).value() == small);
}

TEST_CASE("an exact sum keeps the digits that a product rounds away") {
  // (2^30 + 1)² = 2^60 + 2^31 + 1, and a double has no room for the 1.
  ExactSum sum;
  sum.add_product(0x1p30 + 1, 0x1p30 + 1);
  sum.add(-0x1p60);
  CHECK(sum.value() == 0x1p31 + 1);
}

TEST_CASE("an exact sum agrees with whole-number arithmetic in any order and grouping") {
  std::mt19937_64 generator(GENERATE(1, 2, 3));
  std::vector<std::int64_t> terms(1000);
  for (auto& term : terms) term = static_cast<std::int64_t>(generator() % (1ULL << 43U)) - (1LL << 42U);
  const auto expected = static_cast<double>(std::accumulate(terms.begin(), terms.end(), std::int64_t{0}));
  ExactSum in_order;
  for (const std::int64_t term : terms) in_order.add(static_cast<double>(term) / 1024);
  std::shuffle(terms.begin(), terms.end(), generator);
  std::vector<ExactSum> parts(3);
  for (const std::int64_t term : terms) parts[generator() % 3].add(static_cast<double>(term) / 1024);
  parts[2].merge(parts[0]);
  parts[2].merge(parts[1]);
  CHECK(in_order.value() == expected / 1024);
  CHECK(to_bytes(parts[2]) == to_bytes(in_order));
}

TEST_CASE("costs too large to square are refused") {
  CHECK_THROWS_AS(in_chunks<Moments>(std::vector{1e200, 2e200}, 2), LimitError);
}

TEST_CASE("a huge mean costs the variance no digits") {
  // 0 to 999 have the mean 499.5 and the variance 1000 × 1001 / 12.
  const double shift = GENERATE(0.0, 1.6e9, 1e15);
  std::vector<double> values(1000);
  std::iota(values.begin(), values.end(), shift);
  const auto moments = in_chunks<Moments>(values, 37);
  CHECK(moments.mean() == shift + 499.5);
  CHECK(moments.variance() == Approx(1000.0 * 1001 / 12).epsilon(1e-14));
}

TEST_CASE("equal values have that value as their mean, and no variance") {
  const double value = GENERATE(0.0, 0.1, 228.3, 1.6e9 + 0.7);
  const auto moments = in_chunks<Moments>(std::vector(1234, value), 200);
  CHECK(moments.mean() == value);
  CHECK(moments.variance() == 0);
}

TEST_CASE("a histogram's counts pass 16 and 32 bits, whether they are added or merged") {
  std::vector<double> values(GENERATE(65'535, 65'536, 200'000), 2);
  const std::int64_t twos = std::ssize(values);
  values.insert(values.begin(), {1, 3});
  auto histogram = in_chunks<Histogram>(values, GENERATE(1000, 300'000));
  for (int doublings = 0; doublings < 20; ++doublings) {
    const auto bins = histogram.bins();
    REQUIRE(bins.size() == 3);
    REQUIRE(bins[1].count == twos << doublings);
    histogram.merge(from_bytes<Histogram>(to_bytes(histogram)));
  }
}

TEST_CASE("quantiles and the tail's mean are within 0.1% of those of the sorted values") {
  const std::size_t count = GENERATE(1, 2, 20, 999, 20000);
  std::vector<double> values = spread_out_values(count, count);
  const auto bins = from_bytes<Histogram>(to_bytes(in_chunks<Histogram>(values, 200))).bins();
  std::sort(values.begin(), values.end());
  CHECK(bins.front().value == values.front());
  CHECK(bins.back().value == values.back());
  for (std::size_t percent = 1; percent <= 100; ++percent) {
    const double expected = values[(count * percent + 99) / 100 - 1];
    CHECK(std::abs(quantile(bins, percent) - expected) <= 0.001 * expected);
  }
  double tail = 0;
  double left = 0.05 * static_cast<double>(count);
  for (auto value = values.rbegin(); value != values.rend(); ++value) tail += std::clamp(left--, 0.0, 1.0) * *value;
  CHECK(tail_mean(bins, 95) == Approx(tail / (0.05 * static_cast<double>(count))).epsilon(0.001));
}

TEST_CASE("a quantile that is the least or the greatest value is exact") {
  // Each shares its slot with a neighbour.
  std::vector<double> values(60, 228.301);
  values.insert(values.end(), {228.302, 500.0, 1217.01});
  values.resize(100, 1217.02);
  std::shuffle(values.begin(), values.end(), std::mt19937(1));
  const auto bins = in_chunks<Histogram>(values, GENERATE(1, 7, 100)).bins();
  CHECK(quantile(bins, 60) == 228.301);
  CHECK(quantile(bins, 62) == 500);
  CHECK(quantile(bins, 64) == 1217.02);
  CHECK(tail_mean(bins, 95) == 1217.02);
}

TEST_CASE("tallies of the same chunks have the same bytes, however they were dealt out") {
  std::vector<std::vector<Outcomes>> chunks;
  for (unsigned seed = 0; seed < 40; seed += 2) {
    chunks.push_back({days_that_cost(spread_out_values(50, seed)), days_that_cost(spread_out_values(50, seed + 1))});
  }
  Tally in_order;
  for (const auto& chunk : chunks) in_order.add(chunk, 0);
  std::mt19937 generator(GENERATE(1, 2));
  std::shuffle(chunks.begin(), chunks.end(), generator);
  std::vector<Tally> parts(4);
  for (const auto& chunk : chunks) parts[generator() % 3].add(chunk, 0);
  Tally merged;
  for (const Tally& part : parts) merged.merge(from_bytes<Tally>(to_bytes(part)));
  CHECK(merged.days() == 1000);
  CHECK(to_bytes(merged) == to_bytes(in_order));
}

TEST_CASE("costs that differ by rounding alone are a tie") {
  Tally tally;
  tally.add(
      std::vector{days_that_cost({0.3, 0, 5, 5, 0, 1e6}), days_that_cost({0.1 + 0.2, 1e-11, 4, 8, 0, 1e6 + 1e-8})},
      1e-10);
  CHECK(tally.pair(1, 0).wins == 1);
  CHECK(tally.pair(1, 0).losses == 1);
  CHECK(tally.pair(1, 0).difference.mean() == Approx(2.0 / 6).epsilon(1e-15));
}

TEST_CASE("bytes that are cut short are refused") {
  Tally tally;
  tally.add(std::vector{days_that_cost({1, 2, 3}), days_that_cost({3, 2, 0})}, 0);
  const std::string bytes = to_bytes(tally);
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    CHECK_THROWS_AS(from_bytes<Tally>(bytes.substr(0, size)), InputError);
  }
}

TEST_CASE("the checksum and Student's t have their published values") {
  CHECK(checksum("123456789") == 0x995dc9bbdf1939faULL);
  CHECK(student_factor(0.05, 1) == Approx(12.706).margin(0.001));
  CHECK(student_factor(0.05, 9) == Approx(2.262).margin(0.001));
  CHECK(student_factor(0.01, 999'999'999'999) == Approx(2.576).margin(0.001));
}

}  // namespace
}  // namespace tourloop
