#include "policies/from_the_road.hpp"

#include <fmt/core.h>

#include "policies/solvers/planning/day_posterior.hpp"
#include "sim/distribution.hpp"

namespace tourloop {

LearntRequest::LearntRequest(const PolicyRequest& asked)
    : belief_(belief_after(asked.scenario, asked.traffic, asked.start)),
      request_{asked.scenario, belief_, asked.options, asked.start, asked.workshop} {
  if (belief_.day == asked.traffic.day) return;
  notes_.push_back(fmt::format(
      "From {} it expects a day factor of {:.3g}, where the mean of all days is {:.3g}.",
      asked.start.travelled.empty() ? "the clock, after a start at 0 and full stopovers," : "the legs so far",
      positive_mean_of(belief_.day), positive_mean_of(asked.traffic.day)));
}

bool learns_from_the_road(const std::string& name) { return name == "sdp" || name == "robust"; }

}  // namespace tourloop
