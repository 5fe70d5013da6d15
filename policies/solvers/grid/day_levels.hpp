#pragma once

#include <memory>
#include <vector>

#include "policies/solvers/grid/road_atoms.hpp"
#include "policies/solvers/recursion/rule_book.hpp"

namespace tourloop {

/// What the legs so far say about the day factor.
///
/// The estimate is of the factor's logarithm, by a Kalman filter that discounts a leg by the chance that it had an
/// incident. That is the exact posterior mean for lognormal noise of one spread and a lognormal day. The levels after
/// each number of legs are evenly spaced over where the estimate can be by then.
class DayLevels : public DayReader {
 public:
  DayLevels(const Round& round, std::shared_ptr<const RoadAtoms> atoms, int levels);

  [[nodiscard]] int levels() const override { return levels_; }
  [[nodiscard]] double first_estimate() const override { return prior_.mean; }
  [[nodiscard]] double updated(double estimate, int legs_before, const Roads::Leg& road, double work) const override;
  [[nodiscard]] int level_of(double estimate, int legs) const override;

  [[nodiscard]] double estimate_at(int level, int legs) const;
  /// Where `estimate` lies among the levels, from 0 to `levels` − 1.
  [[nodiscard]] double position_of(double estimate, int legs) const;
  /// The day factor, given a level after so many legs.
  [[nodiscard]] Atoms posterior(int level, int legs) const;

 private:
  struct Moments {
    double mean = 0;
    double variance = 0;
  };

  static Moments of_logarithm(const Atoms& atoms);
  /// The variance of the factor's logarithm that is left after so many legs.
  [[nodiscard]] double doubt(int legs) const;
  [[nodiscard]] double spacing(int legs) const;
  [[nodiscard]] double chance_of_no_incident(double estimate, double variance, const Roads::Leg& road,
                                             double work) const;

  std::shared_ptr<const Roads> roads_;
  std::shared_ptr<const RoadAtoms> atoms_;
  int levels_;
  Moments prior_;
  std::vector<Moments> noises_;
  double usual_noise_ = 0;  ///< The variance of the logarithm on a usual leg.
};

}  // namespace tourloop
