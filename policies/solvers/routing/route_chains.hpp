#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "policies/solvers/routing/route_annealing.hpp"
#include "policies/solvers/tuning.hpp"
#include "tourloop/listener.hpp"

// Chains of annealing, side by side on all threads. A long one runs in epochs. Each epoch draws new days, so that no
// plan comes to suit the accidents of one sample, and splits a large fleet into other groups.
// Invariant: the chains end the same on any number of threads.

namespace tourloop {

class RouteChains {
 public:
  struct Chain {
    Routes plan;
    /// Before it is annealed, it may be built anew or crossed with a mate.
    bool is_built_anew = false;
    const Routes* mate = nullptr;
    double cost_band = never;  ///< As in RouteAnnealing.
    double temperature = 0;
  };

  /// `effort` scales the usual work for the problem's size. `problem` must outlive it.
  RouteChains(const RoutingProblem& problem, double effort, Progress progress, PlanLimits limits = {});

  [[nodiscard]] const RoutingProblem& problem() const { return problem_; }
  /// The work of which a stage takes a share, in RouteCosting's measure.
  [[nodiscard]] double effort() const { return effort_; }
  /// Whether the routes are searched in groups, so that one chain keeps several threads busy.
  [[nodiscard]] bool has_groups() const { return groups_ > 1; }
  /// Days with these prices, which a stage may take in place of new ones.
  [[nodiscard]] RouteCosting fixed_days(const RouteStage& stage);

  /// Progress is told under this name, and is complete when stages with shares of `total` have run.
  void begin_task(std::string task, double total);
  /// With `fixed`, which came from `fixed_days`, every epoch has its days and its prices.
  void run(const RouteStage& stage, std::vector<Chain>& chains, const RouteCosting* fixed = nullptr);
  /// Sets the cost and the duration of `plan` from days that no annealing meets, and may first retime it on them.
  void judge(Routes& plan, bool retimes);
  void judge_each(std::vector<Chain>& chains, bool retimes);

 private:
  /// One thread's judging days, and its rows for them.
  struct Judge {
    Judge(const RoutingProblem& problem, std::shared_ptr<const SampleSlices> slices);

    RouteCosting costing;
    SampledRoute route;
  };

  /// For a stage of so many days.
  std::shared_ptr<const SampleSlices> slices_for(std::size_t days);
  std::unique_ptr<Judge> take_judge();
  void run_epoch(const RouteStage& epoch, bool is_first, bool is_last, std::vector<Chain>& chains,
                 const RouteCosting* fixed);

  const RoutingProblem& problem_;
  Progress progress_;
  PlanLimits limits_;
  double effort_;
  std::size_t groups_;
  std::map<std::size_t, std::shared_ptr<const SampleSlices>> slices_;  ///< By size.
  std::shared_ptr<const SampleSlices> judging_slices_;
  std::mutex judges_mutex_;
  std::vector<std::unique_ptr<Judge>> idle_judges_;
  std::uint64_t epochs_ = 0;
  std::string task_;
  double total_ = 1;
  double done_ = 0;
};

}  // namespace tourloop
