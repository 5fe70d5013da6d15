#include "fuzz/packed_workbook.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <map>
#include <memory>
#include <stdexcept>

namespace tourloop {
namespace {

std::string zipped(const std::map<std::string, std::string>& files) {
  const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> buffer(zip_source_buffer_create(nullptr, 0, 0, nullptr),
                                                                      zip_source_free);
  zip_t* const archive = zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr);
  if (archive == nullptr) throw std::runtime_error("no archive can be made");
  zip_source_keep(buffer.get());
  for (const auto& [name, content] : files) {
    const zip_int64_t index =
        zip_file_add(archive, name.c_str(), zip_source_buffer(archive, content.data(), content.size(), 0), 0);
    zip_set_file_compression(archive, static_cast<zip_uint64_t>(index), ZIP_CM_STORE, 0);
  }
  zip_stat_t status = {};
  if (zip_close(archive) != 0 || zip_source_stat(buffer.get(), &status) != 0 || zip_source_open(buffer.get()) != 0)
    throw std::runtime_error("the archive can't be written");
  std::string bytes(status.size, '\0');
  zip_source_read(buffer.get(), bytes.data(), bytes.size());
  zip_source_close(buffer.get());
  return bytes;
}

}  // namespace

std::string packed_workbook(const WorkbookParts& parts) {
  std::map<std::string, std::string> files = {{"xl/styles.xml", "<styleSheet>" + parts.styles + "</styleSheet>"},
                                              {"xl/sharedStrings.xml", "<sst>" + parts.strings + "</sst>"}};
  std::string links = R"(<Relationship Id="a" Type="x/styles" Target="styles.xml"/>)"
                      R"(<Relationship Id="b" Type="x/sharedStrings" Target="/xl/sharedStrings.xml"/>)";
  std::string sheets;
  for (std::size_t index = 0; index < parts.sheets.size(); ++index) {
    files[fmt::format("xl/{}.xml", index)] = "<worksheet>" + parts.sheets[index].content + "</worksheet>";
    links += fmt::format(R"(<Relationship Id="{0}" Type="x/worksheet" Target="{0}.xml"/>)", index);
    sheets += fmt::format(R"(<sheet {} r:id="{}"/>)", parts.sheets[index].attributes, index);
  }
  files["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>";
  files["xl/workbook.xml"] = fmt::format("<workbook><workbookPr {}/><sheets>{}</sheets><calcPr {}/></workbook>",
                                         parts.properties, sheets, parts.calculation);
  return zipped(files);
}

}  // namespace tourloop
