#pragma once

#include <cstddef>

// docs/scenario.md gives the main ones, and scenario.schema.json repeats the ranges.

namespace tourloop::limits {

// Sizes. Past one of them comes a LimitError.

inline constexpr std::size_t stops = 1000;        ///< Of one vehicle, besides its depot.
inline constexpr std::size_t fleet_stops = 5000;  ///< Besides the depots and ends.
inline constexpr std::size_t vehicles = 500;
inline constexpr std::size_t terminals = 600;  ///< A fleet's depots and ends, besides the first stop.
/// For readers that can't yet tell stops from depots.
inline constexpr std::size_t places = fleet_stops + 1 + terminals;
inline constexpr std::size_t file_bytes = std::size_t{64} << 20U;           ///< Besides any matrices.
inline constexpr std::size_t travel_file_bytes = std::size_t{2048} << 20U;  ///< Any file that may hold a matrix.
inline constexpr std::size_t trips_file_bytes = std::size_t{2048} << 20U;
inline constexpr std::size_t workbook_bytes = std::size_t{256} << 20U;  ///< Unpacked, and again as text.
inline constexpr std::size_t sheets = 1000;
inline constexpr std::size_t xml_tags = 20'000'000;   ///< In a GPX file, or one part of a workbook.
inline constexpr std::size_t point_properties = 500;  ///< Different ones, in GeoJSON or GPX.
inline constexpr std::size_t nesting = 32;
/// With every alias written out, and besides matrices in brackets.
inline constexpr std::size_t yaml_values = 3'000'000;
inline constexpr std::size_t bracketed_items = 300'000;
inline constexpr std::size_t json_values = 16'000'000;  ///< Besides matrices.
inline constexpr std::size_t csv_line_bytes = std::size_t{1} << 20U;
inline constexpr std::size_t csv_columns = 16'384;
inline constexpr std::size_t instance_stops = 50'000;  ///< In a file from which one route is imported.
inline constexpr std::size_t traffics = 1000;
inline constexpr std::size_t empirical_values = 100'000;
inline constexpr std::size_t matched_legs = 100'000'000;  ///< Summed over the `legs` entries of a scenario.
inline constexpr std::size_t lengths = 100;               ///< Entries of one `noise_by_length`.
inline constexpr std::size_t windows_on_a_leg = 300;
inline constexpr std::size_t windows = 100'000;  ///< Summed over the legs of a scenario that differ in their windows.
inline constexpr std::size_t timed_matrices = 1000;  ///< In one traffic.
/// Over all matrices of a scenario. When it is written, it then stays within `travel_file_bytes`.
inline constexpr std::size_t travel_times = 80'000'000;
/// Among the stops of one vehicle, over `travel` and every `travel_by_time`. Each solver and simulation has its own.
inline constexpr std::size_t vehicle_travel_times = 2'800'000;
/// A traffic's matrices times its different sets of windows, summed. Each takes up to 800 bytes in a simulation.
inline constexpr std::size_t timed_window_sets = 100'000;
inline constexpr std::size_t given_days = 1'000'000;            ///< Of one traffic, as matrices.
inline constexpr std::size_t given_travel_times = 100'000'000;  ///< Over all of those.

// Magnitudes. They keep every sum and product of a day finite; a value outside them is an InputError.

inline constexpr std::size_t name_bytes = 200;
inline constexpr std::size_t cost_unit_bytes = 20;
inline constexpr std::size_t sentence_bytes = 1000;
inline constexpr double time = 1e11;
inline constexpr double duration = 1e9;
inline constexpr double no_road = 999'999'999;  ///< A travel time from here up stands for "no road".
inline constexpr double price = 1e12;           ///< Weights and costs.
inline constexpr double amount = 1e12;
inline constexpr std::size_t measures = 100;  ///< Of one amount.
inline constexpr double factor = 1000;
inline constexpr double power = 10;         ///< In `stopover_follows`, on either side of 0.
inline constexpr double least_mean = 1e-9;  ///< Of a distribution that needs a positive one.
inline constexpr double cv = 20;
inline constexpr double least_gamma_cv = 1e-4;
inline constexpr double speed = 1000;  ///< One window's factor, and the product of those that overlap.
inline constexpr double latest_start_days = 7;
inline constexpr double docks = 1e6;
inline constexpr double replications = 1e12;

}  // namespace tourloop::limits
