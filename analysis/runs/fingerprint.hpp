#pragma once

#include <string>
#include <vector>

#include "analysis/runs/record.hpp"

// Days of two different strategies add up to the results of neither, so resuming and merging compare fingerprints.

namespace tourloop {

/// Marks for `policy` from those of `days` that it has a timeline in.
Fingerprint fingerprint_of(int revision, const std::vector<SampleDay>& days, std::size_t policy);

/// Whether the two agree, to the rounding in which types of machine differ, on every day that both have.
bool marks_agree(const Fingerprint& a, const Fingerprint& b);

/// The names of the policies whose strategies differ between two records of one case.
std::vector<std::string> changed_policies(const RunPlan& plan, const CaseRecord& a, const CaseRecord& b);

}  // namespace tourloop
