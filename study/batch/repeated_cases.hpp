#pragma once

#include <map>
#include <string>
#include <vector>

#include "study/batch/experiment.hpp"

// The cases of a sweep that a swept traffic leaves unchanged.

namespace tourloop {

/// Is shown the cases of a sweep in order. A case depends on its own traffic and on those that the policies' options
/// name.
class RepeatFinder {
 public:
  /// The `repeats` of `one`, whose scenario this is, and which comes next in `experiment`.
  std::optional<std::size_t> origin_of(const Case& one, const Scenario& scenario, const Experiment& experiment);

 private:
  /// The first case of each kind: its traffic, days and digest, and the values of the axes that are not of a traffic.
  std::map<std::vector<std::string>, std::size_t> firsts_;
};

/// The record of case `index`, which repeats the finished one of `origin`. It took no time.
CaseRecord repeated_record(const RunRecord& record, std::size_t origin, std::size_t index);

}  // namespace tourloop
