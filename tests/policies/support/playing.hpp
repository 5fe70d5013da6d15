#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sim/engines/engine.hpp"
#include "tourloop/policy.hpp"

namespace tourloop::test {

/// A built-in policy as written, solved to meet `traffic`, which `assume` can name too.
std::shared_ptr<const Strategy> solved(const Scenario& scenario, const std::string& policy, const Traffic& traffic = {},
                                       const Start& start = {});

double predicted(const Scenario& scenario, const std::string& policy, const Traffic& traffic = {},
                 const Start& start = {});

struct Drive {
  std::vector<Visit> visits;
  std::vector<int> order;  ///< Without the return.
  double cost = 0;
};

/// What the strategy does from `start` when every leg takes its mean work under `traffic`.
Drive driven(const Scenario& scenario, const Strategy& strategy, const Traffic& traffic = {}, const Start& start = {});

/// The cost of each day, on the direct engine.
std::vector<double> daily_costs(const Scenario& scenario, const Strategy& strategy, const Traffic& traffic, int days);

struct Estimate {
  double mean = 0;
  double error = 0;  ///< Three standard errors.
};

/// Of `costs`, or of how far each is above that of the same day in `less`.
Estimate estimate_of(std::vector<double> costs, const std::vector<double>& less = {});

/// Checks that `policy` costs what it predicts, but for chance and its own margin, and that the margin is narrow.
void check_prediction(const Scenario& scenario, const std::string& policy, const Traffic& traffic, int days);

}  // namespace tourloop::test
