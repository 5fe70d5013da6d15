#pragma once

#include <cstdint>

namespace tourloop {

/// The t that Student's distribution exceeds in size with probability `risk`: 1.96 for 0.05 and many degrees.
double student_factor(double risk, std::int64_t degrees_of_freedom);

}  // namespace tourloop
