#pragma once

#include <string_view>
#include <utility>

namespace tourloop {

/// The minutes of `--plausible MIN,MAX`, each of which is a number of them or a duration. Throws InputError.
std::pair<double, double> plausible_minutes(std::string_view written);

}  // namespace tourloop
