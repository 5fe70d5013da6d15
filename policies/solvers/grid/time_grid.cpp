#include "policies/solvers/grid/time_grid.hpp"

#include <cmath>

namespace tourloop {

TimeGrid::TimeGrid(const Round& round, double step) : step_(step), origin_(round.time) {
  for (const StopTerms& stop : round.stops) {
    double on_grid = origin_;
    if (stop.due != never) {
      on_grid = stop.due_on_leaving(stop.stopover);
    } else if (stop.ready != -never) {
      on_grid = stop.ready + stop.stopover;
    }
    const double phase = std::fmod(on_grid - origin_, step);
    leaving_.push_back(phase < 0 ? phase + step : phase);
    arriving_.push_back(leaving_.back() - stop.stopover);
  }
  leaving_.front() = 0;  // The start, not the end of the tour.
}

}  // namespace tourloop
