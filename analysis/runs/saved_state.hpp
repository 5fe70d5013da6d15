#pragma once

#include <string>

#include "analysis/runs/record.hpp"

// A run's record on disk: in the folder `state`, the file `plan` and a file for each case that was begun. Each is the
// line "tourloop state FORMAT CHECKSUM", then its bytes.

namespace tourloop {

/// The folder of saved state inside a result folder.
std::string state_folder(const std::string& folder);

bool has_saved_state(const std::string& folder);

void save_plan(const std::string& folder, const RunPlan& plan);
void save_case(const std::string& folder, const RunRecord& record, std::size_t index);

/// These throw InputError for state that is missing, damaged, of a later format, or from more than one run.
RunPlan load_plan(const std::string& folder);
RunRecord load_state(const std::string& folder);

/// One case of the run that `plan` describes; an empty record if it was never saved.
CaseRecord load_case(const std::string& folder, const RunPlan& plan, std::size_t index);

/// Removes the plan and the cases.
void discard_state(const std::string& folder);

}  // namespace tourloop
