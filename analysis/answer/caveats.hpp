#pragma once

#include <string>
#include <vector>

#include "analysis/runs/record.hpp"

// What a reader must know of a run before trusting its results.

namespace tourloop {

/// A paragraph for each policy with anything approximate in it.
std::vector<std::string> approximation_notes(const RunRecord& record, const Results& results);

/// Why the results aren't those of the whole run; empty where they are.
std::string partial_sentence(const RunRecord& record);

/// "4 stops, 10,000 days, seed 1, direct engine".
std::string run_caption(const RunRecord& record);

}  // namespace tourloop
