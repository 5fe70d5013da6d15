#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "base/format.hpp"
#include "tourloop/results.hpp"

namespace tourloop {

/// An estimate with as many decimals as its interval calls for, up to four digits.
struct ShownEstimate {
  explicit ShownEstimate(const Estimate& estimate) {
    const double margin = estimate.margin.value_or(0);
    const int wanted = std::clamp(decimals_for(estimate.mean, 3), decimals_for(margin, 1), decimals_for(margin, 2));
    const int decimals = std::min(wanted, decimals_for(std::max(std::abs(estimate.mean), margin), 4));
    const double shown_margin = std::max(margin, std::pow(10, -decimals));
    mean = margin > 0 ? fixed_text(estimate.mean, decimals) : number_text(estimate.mean);
    with_margin = margin > 0 ? mean + " ± " + fixed_text(shown_margin, decimals) : mean;
    if (margin == 0) return;
    interval = fmt::format("95% interval {} to {}", fixed_text(estimate.mean - shown_margin, decimals),
                           fixed_text(estimate.mean + shown_margin, decimals));
  }

  [[nodiscard]] std::string bracket() const { return interval.empty() ? "" : " (" + interval + ")"; }

  std::string mean;
  std::string with_margin;
  std::string interval;
};

}  // namespace tourloop
