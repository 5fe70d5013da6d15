#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/document.hpp"
#include "scenarios/places.hpp"
#include "scenarios/read/stop_names.hpp"
#include "scenarios/tree/field.hpp"

namespace tourloop {

/// Reads whatever `travel` takes, for one scenario's stops. A matrix comes out with a row for every stop, or empty
/// where a fault is reported.
class TravelReader {
 public:
  /// `origin` is null for stops that are listed in the scenario itself.
  TravelReader(const Scenario& scenario, const Document& document, const StopsOrigin* origin);

  /// The scenario's own `travel`.
  Matrix read(const Field& field);
  /// That of a part of the day. `path` is how `--set` reaches it, for the remedies in messages.
  Matrix read_timed(const Field& field, const std::string& path);

 private:
  [[nodiscard]] const StopsOrigin* origin() const { return origin_ ? &*origin_ : nullptr; }
  void expect_repeated_rows(const Scenario& scenario, const StopsOrigin& origin);
  /// These four give a row for each place.
  Matrix complete_times(const Field& field, const std::shared_ptr<const DataFile>& given);
  std::optional<Matrix> times_despite_repeats(const Field& field, std::shared_ptr<const DataFile> given);
  std::optional<Matrix> given_times(const Field& field, const std::shared_ptr<const DataFile>& given);
  std::optional<Matrix> times_from_file(const Field& field, std::shared_ptr<const DataFile> data);
  std::shared_ptr<const DataFile> named_file(const Field& field);
  [[nodiscard]] bool refuses_spare_rows(const Field& rows) const;
  [[nodiscard]] Matrix for_all_stops(Matrix travel) const;

  const Document& document_;
  Scenario places_;
  std::vector<int> rows_;
  int vehicles_;
  std::vector<std::string> without_row_;  ///< The quoted names of the stops with `place`.
  bool calls_at_depot_ = false;
  std::optional<StopsOrigin> origin_;  ///< Of `places_`.
  StopNames names_;
  /// Where a file of stops repeats a place: the reader of a matrix that repeats it too, and for each row of such a
  /// matrix, the row of its place.
  std::unique_ptr<TravelReader> with_repeats_;
  std::vector<int> places_of_repeats_;
  /// Parts of the day may be the sheets or the columns of one file, which is read once.
  std::string last_path_;
  std::shared_ptr<const DataFile> last_file_;
};

}  // namespace tourloop
