#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "scenarios/limits.hpp"
#include "scenarios/read/sections.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

/// A spread this small beside the mean is none, and its square could underflow.
constexpr double negligible_cv = 1e-12;

/// Where the parameters of a distribution of `quantity` may lie. The model counts a negative draw as 0.
Range range_of(Quantity quantity) {
  const double most = quantity == Quantity::factor  ? limits::factor
                      : quantity == Quantity::delay ? limits::duration
                                                    : limits::time;
  return {-most, most};
}

/// What a distribution's values measure. Those of a delay may be written as durations.
struct Measure {
  Quantity quantity;
  Unit unit;

  [[nodiscard]] std::optional<double> read(const Field& field, Range range) const {
    return quantity == Quantity::factor ? field.number(range) : read_duration(field, unit, range);
  }
  [[nodiscard]] std::optional<double> read(const Field& field) const { return read(field, range_of(quantity)); }
};

/// A cv of 30 is hardly meant as 3000%.
std::optional<double> read_cv(const Field& field) {
  constexpr double suspect_from = 5;
  const double written = text::to_number(field.node().text()).value_or(0);
  if (written < suspect_from) return read_share(field, {0, limits::cv});
  const std::string remedy =
      fmt::format("a cv is a share of the mean, so for {0}% write {1:g}", written, written / 100);
  if (written > limits::cv) {
    field.fault(fmt::format("{} is too high; it can be at most {}: {}", written, limits::cv, remedy));
    return std::nullopt;
  }
  field.warn(fmt::format("this is a spread of {:g}%; {}", 100 * written, remedy));
  return written;
}

std::optional<double> read_mean(const Field& field, Measure measure, Range range) {
  if (measure.quantity == Quantity::factor && !field["mean"]) return 1;
  return measure.read(field.required("mean", "10"), range);
}

std::optional<double> read_sd(const Field& field, Measure measure, std::optional<double> mean, double most) {
  if (static_cast<bool>(field["cv"]) == static_cast<bool>(field["sd"])) {
    field.fault(field["cv"] ? "cv and sd both give the spread; keep one"
                            : "the spread is missing; add cv or sd, as in cv: 0.3");
    return std::nullopt;
  }
  if (field["sd"]) return measure.read(field["sd"], {0, most * limits::cv});
  const auto cv = read_cv(field["cv"]);
  if (!cv || !mean) return std::nullopt;
  if (*mean <= 0 && *cv > 0) field["cv"].fault("a cv needs a mean above 0; give sd in its place");
  return *cv * std::abs(*mean);
}

/// A mean of 0 with no spread is the constant 0, so that a sweep can start there.
bool check_positive_mean(const Field& field, double mean, double sd) {
  if (mean >= limits::least_mean || (mean == 0 && sd == 0)) return true;
  field["mean"].fault(fmt::format("this distribution needs a mean of at least {:g}", limits::least_mean));
  return false;
}

template <class Shape>
std::optional<Distribution> read_mean_and_spread(const Field& field, Measure measure) {
  constexpr bool positive = !std::is_same_v<Shape, Normal>;
  if (!field.is_map_of({"distribution", "mean", "cv", "sd"})) return std::nullopt;
  const Range range = range_of(measure.quantity);
  const auto mean = read_mean(field, measure, {positive ? 0 : range.least, range.most});
  auto sd = read_sd(field, measure, mean, range.most);
  if (!mean || !sd) return std::nullopt;
  if (*sd < negligible_cv * (positive ? *mean : 1)) sd = 0;
  if (!positive) return Shape{*mean, *sd};

  if (!check_positive_mean(field, *mean, *sd)) return std::nullopt;
  if (*mean == 0) return Constant{0};
  if (*sd > limits::cv * *mean) field["sd"].fault(fmt::format("it can be at most {} times the mean", limits::cv));
  if (std::is_same_v<Shape, Gamma> && *sd > 0 && *sd < limits::least_gamma_cv * *mean) {
    field.fault(fmt::format("a gamma needs a cv of 0, or of at least {}; use a normal", limits::least_gamma_cv));
  }
  return Shape{*mean, *sd};
}

std::optional<Distribution> read_exponential(const Field& field, Measure measure) {
  if (!field.is_map_of({"distribution", "mean"})) return std::nullopt;
  const auto mean = read_mean(field, measure, {0, range_of(measure.quantity).most});
  if (!mean || !check_positive_mean(field, *mean, *mean)) return std::nullopt;
  if (*mean == 0) return Constant{0};
  return Exponential{*mean};
}

/// A range that is empty but for rounding becomes a point.
double upper_end(double min, double max) { return max - min < negligible_cv ? min : max; }

std::optional<Distribution> read_uniform(const Field& field, Measure measure) {
  if (!field.is_map_of({"distribution", "min", "max"})) return std::nullopt;
  const auto min = measure.read(field.required("min", "0.8"));
  const auto max = measure.read(field.required("max", "1.5"));
  if (!min || !max) return std::nullopt;
  if (*min > *max) field.fault(fmt::format("min {} is above max {}; swap them", *min, *max));
  return Uniform{*min, upper_end(*min, *max)};
}

std::optional<Distribution> read_triangular(const Field& field, Measure measure) {
  if (!field.is_map_of({"distribution", "min", "mode", "max"})) return std::nullopt;
  const auto min = measure.read(field.required("min", "0.8"));
  const auto mode = measure.read(field.required("mode", "1"));
  const auto max = measure.read(field.required("max", "1.5"));
  if (!min || !mode || !max) return std::nullopt;
  if (*min > *mode || *mode > *max) {
    field.fault(
        fmt::format("min {}, mode {} and max {} are out of order; each must be at most the next", *min, *mode, *max));
  }
  const double end = upper_end(*min, *max);
  return Triangular{*min, std::min(*mode, end), end};
}

std::vector<double> read_numbers(const Field& field, Measure measure, Range range) {
  if (field.node().items().size() > limits::empirical_values) {
    past_limit(field.place(), limits::empirical_values, "values in an empirical distribution");
  }
  std::vector<double> numbers;
  for (const Field& item : field.items()) numbers.push_back(measure.read(item, range).value_or(1));
  return numbers;
}

std::optional<Distribution> read_empirical(const Field& field, Measure measure) {
  if (!field.is_map_of({"distribution", "values", "weights"})) return std::nullopt;
  const Field values = field.required("values", "[0.9, 1, 1.4]");
  const Field weights = field["weights"];
  const Empirical result{read_numbers(values, measure, range_of(measure.quantity)),
                         read_numbers(weights, {Quantity::factor, measure.unit}, {0, limits::price})};
  if (!values.node().is_list()) return std::nullopt;
  if (result.values.empty()) values.fault("the list is empty; give at least one value");
  if (!weights.node().is_list() || result.values.empty()) return result;
  if (result.weights.size() != result.values.size()) {
    weights.fault(
        fmt::format("there are {} for {} values; give one for each", result.weights.size(), result.values.size()));
  } else if (*std::max_element(result.weights.begin(), result.weights.end()) < limits::least_mean) {
    weights.fault(fmt::format("all are 0, or nearly; raise one to at least {:g}", limits::least_mean));
  }
  return result;
}

}  // namespace

std::optional<double> read_share(const Field& field, Range range) {
  const std::string_view written = field.node().text();
  const auto percent =
      written.ends_with('%') ? text::to_number(text::trim(written.substr(0, written.size() - 1))) : std::nullopt;
  if (!percent) return field.number(range);
  const Node share = Node::number(*percent / 100);
  return field.with_value(share).number(range);
}

std::optional<Distribution> read_distribution(const Field& field, Quantity quantity, Unit unit,
                                              std::string_view multiplied) {
  const Measure measure{quantity, unit};
  if (!field.node().is_map()) {
    if (field.node().is_scalar()) {
      const auto value = measure.read(field);
      if (value && measure.quantity == Quantity::factor && *value < 0.5) {
        field.warn(
            fmt::format("a plain number multiplies every {1} by {0}; for a spread, write "
                        "{{distribution: lognormal, cv: {0}}}",
                        *value, multiplied));
      }
      if (value) return Constant{*value};
    } else {
      field.expected("a number, or a map such as {distribution: lognormal, cv: 0.3}");
    }
    return std::nullopt;
  }
  constexpr std::array readers = {read_mean_and_spread<Lognormal>,
                                  read_mean_and_spread<Gamma>,
                                  read_mean_and_spread<Normal>,
                                  read_exponential,
                                  read_uniform,
                                  read_triangular,
                                  read_empirical};
  const auto shape = field.required("distribution", "lognormal")
                         .choice({"lognormal", "gamma", "normal", "exponential", "uniform", "triangular", "empirical"});
  if (shape) return readers.at(*shape)(field, measure);
  static_cast<void>(field.is_map_of({"distribution", "mean", "cv", "sd", "min", "mode", "max", "values", "weights"}));
  return std::nullopt;
}

}  // namespace tourloop
