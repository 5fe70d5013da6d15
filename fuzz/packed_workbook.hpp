#pragma once

#include <string>
#include <vector>

namespace tourloop {

struct WorkbookParts {
  struct Worksheet {
    std::string attributes;  ///< Such as `name="Stops"`.
    std::string content;     ///< What stands inside `<worksheet>`.
  };
  std::vector<Worksheet> sheets;
  std::string styles = {};       ///< Inside `<styleSheet>`.
  std::string strings = {};      ///< Inside `<sst>`.
  std::string properties = {};   ///< The attributes of `<workbookPr>`.
  std::string calculation = {};  ///< Those of `<calcPr>`.
};

/// The bytes of an .xlsx file, so that tests and the fuzzer can vary its XML past the archive's checksums.
std::string packed_workbook(const WorkbookParts& parts);

}  // namespace tourloop
