#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/text/text_file.hpp"
#include "scenarios/tree/node.hpp"
#include "tourloop/scenario.hpp"

namespace tourloop {

/// The name of the first stop of every imported instance. The others are named by their numbers in the file.
inline constexpr const char* imported_depot = "depot";

/// What a file of another format says. It may have many more places than one vehicle visits.
struct Instance {
  Scenario scenario = {};  ///< Without `travel`.
  /// Between two different places; empty where the times are to come from lat and lon.
  std::function<double(int from, int to)> time = {};
  Node end = {};                          ///< `{lat, lon}`, for a tour by coordinates that ends elsewhere.
  std::vector<std::string> remarks = {};  ///< Lines for the comment that opens the scenario.
};

/// One vehicle's part of a solution.
struct Route {
  struct Step {
    std::string name;  ///< As the stop is named in an import of VROOM's format; in a .sol file, its position.
    Place place;
    std::optional<double> arrival = {};
  };
  Place place;
  std::vector<Step> steps = {};
  std::optional<std::string> vehicle = {};  ///< Its id, in VROOM's output alone.
};

// Each reader throws InputError with all its faults, or LimitError. Each test looks only at how the file begins.

bool is_tsptw(std::string_view content);
Instance read_tsptw(const TextFile& file, Report& report);

bool is_tsplib(std::string_view content);
Instance read_tsplib(const TextFile& file, Report& report);

bool is_solomon(std::string_view content);
Instance read_solomon(const TextFile& file, Report& report);

/// For the vehicle of `route`, or else the first.
Instance read_vroom(const TextFile& file, const std::optional<Route>& route, Report& report);

/// Route `number`, from 1, of a .sol file or of VROOM's output.
Route read_route(const TextFile& solution, std::optional<int> number);

/// "7" for VROOM's job 7; "pickup-7" and "delivery-7" for the parts of a shipment.
inline std::string vroom_stop_name(const std::string& type, const std::string& id) {
  return type == "job" ? id : type + "-" + id;
}

/// Warns of the parts of the file that a scenario has no place for.
void warn_not_carried_over(const Place& place, const std::vector<std::string>& parts, Report& report);

}  // namespace tourloop
