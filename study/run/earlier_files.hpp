#pragma once

#include <string>

#include "analysis/runs/record.hpp"

namespace tourloop {

/// Whether the plain file `name` in `folder` is one that tourloop wrote, judged by its content: releases 0.1.0 and
/// 0.2.0 kept no list of their files, and a folder may have lost its state.
///
/// scenario.yaml must have the very bytes of the saved plan's, or without one, of the `coming` plan's. days.csv must
/// pass `check_rows` where the state has its rows. The other files must have the form that those releases gave them.
bool is_earlier_result(const std::string& folder, const std::string& name, const RunPlan& coming);

}  // namespace tourloop
