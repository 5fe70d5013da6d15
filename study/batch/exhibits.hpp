#pragma once

#include "study/batch/solved_case.hpp"

namespace tourloop {

/// Replays the first days of a case, and sets the fingerprints of each vehicle. `with_exhibits`, it also finds a
/// typical and a bad day, and asks each strategy for its first decision. A day must be typical or bad for all policies
/// together, so that the choice flatters none.
void replay_first_days(const SolvedCase& solved, bool with_exhibits, CaseRecord& record);

}  // namespace tourloop
