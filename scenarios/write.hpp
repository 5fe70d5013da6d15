#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "tourloop/scenario.hpp"
#include "tourloop/source.hpp"

namespace tourloop {

/// A scenario file that loads back to an equal Scenario. It is self-contained, but for many `days`, which stay in the
/// file that they came from.
std::string scenario_yaml(const Scenario& scenario);
/// The same as `yaml`, with such days in `days_files`.
Source scenario_source(const Scenario& scenario);

/// The text by whose checksum saved states know a scenario: that YAML, with control characters beyond ASCII left raw,
/// and without the keys that no simulation reads: `source_id`, `only`, `not_modelled` and `cost_unit`.
std::string scenario_identity(Scenario played);

/// A checksum of all that `scenario` holds, but for the traffics that don't pass `counts`. It is far quicker than that
/// of its text, and may differ from one release to the next.
std::uint64_t scenario_digest(const Scenario& scenario, const std::function<bool(const Traffic&)>& counts = {});

/// The resolved scenario as one line of JSON, with the keys of the file: defaults filled in, times as plain numbers,
/// `start` in seconds after midnight, null for no `due` or `ready`, stops named by number, no seed. Its matrices have a
/// row for every stop, also for one with `place`. Only a fleet has `vehicles` and `docks`, a list of `{place, count}`.
std::string scenario_json(const Scenario& scenario);

}  // namespace tourloop
