#include "scenarios/files/workbook/workbook.hpp"

#include <fmt/core.h>

#include <map>
#include <memory>
#include <utility>

#include "scenarios/files/workbook/sheet_text.hpp"
#include "scenarios/files/xml.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/strings.hpp"

namespace tourloop {
namespace {

/// The sheets that are not yet whole keep it alive.
class WorkbookReader : public std::enable_shared_from_this<WorkbookReader> {
 public:
  WorkbookReader(std::string bytes, const Place& place) : bytes_(std::move(bytes)), book_{{bytes_, place}, place} {}

  std::vector<Sheet> read() {
    std::string main = "xl/workbook.xml";
    for (const auto& [id, link] : links_of("")) main = link.type == "officeDocument" ? link.part : main;
    const pugi::xml_document document = book_.package.part(main);
    const pugi::xml_node root = document.document_element();
    book_.from_1904 = is_set(xml::attribute(xml::child(root, "workbookPr"), "date1904"));
    book_.awaits_calculation = is_set(xml::attribute(xml::child(root, "calcPr"), "fullCalcOnLoad"));
    const std::map<std::string, Link> links = links_of(main);
    for (const auto& [id, link] : links) {
      if (link.type == "sharedStrings" && book_.strings.empty())
        book_.package.part_with(link.part, {}, {"si", [&](pugi::xml_node item) { book_.strings.add(item); }});
      if (link.type == "styles" && book_.formats.empty()) read_formats(book_.package.part(link.part));
    }
    std::vector<Sheet> sheets;
    for (const pugi::xml_node entry : xml::child(root, "sheets")) {
      const auto link = links.find(std::string(xml::attribute(entry, "id")));
      if (link == links.end() || link->second.type != "worksheet") continue;
      if (sheets.size() == limits::sheets) past_limit(book_.place, limits::sheets, "sheets");
      sheets.push_back(open_sheet(entry, link->second.part));
    }
    if (sheets.empty()) book_.package.refuse("it has no worksheet");
    return sheets;
  }

 private:
  struct Link {
    std::string type;
    std::string part;
  };

  std::map<std::string, Link> links_of(const std::string& part) {
    const std::string folder = part.substr(0, part.rfind('/') + 1);
    const std::string name = fmt::format("{}_rels/{}.rels", folder, part.substr(folder.size()));
    std::map<std::string, Link> links;
    if (!book_.package.has(name)) return links;
    const pugi::xml_document document = book_.package.part(name);
    for (const pugi::xml_node link : document.document_element()) {
      const std::string_view type = xml::attribute(link, "Type");
      const std::string target(xml::attribute(link, "Target"));
      links[std::string(xml::attribute(link, "Id"))] = {std::string(type.substr(type.rfind('/') + 1)),
                                                        target.starts_with('/') ? target.substr(1) : folder + target};
    }
    return links;
  }

  void read_formats(const pugi::xml_document& document) {
    std::map<unsigned, NumberFormat> own;
    for (const pugi::xml_node format : xml::child(document.document_element(), "numFmts")) {
      const unsigned id = format.attribute("numFmtId").as_uint();
      own[id] = NumberFormat(id, xml::attribute(format, "formatCode"));
    }
    for (const pugi::xml_node style : xml::child(document.document_element(), "cellXfs")) {
      const unsigned id = style.attribute("numFmtId").as_uint();
      book_.formats.push_back(own.contains(id) ? own[id] : NumberFormat(id, {}));
    }
  }

  Sheet open_sheet(pugi::xml_node entry, const std::string& part) {
    const std::string title = text::plain_excerpt(unescaped_cell(xml::attribute(entry, "name")));
    if (title.empty()) book_.package.refuse("a sheet has no name");
    const Sheet unread{{Place::in(fmt::format("{}[{}]", *book_.place.source, title)), {}, title},
                       text::is_one_of(xml::attribute(entry, "state"), {"hidden", "veryHidden"})};
    // A part counts once towards the limit of unpacked bytes, so no two sheets may have it read.
    if (!whole_sheets_.try_emplace(text::lower(part)).second) book_.package.refuse("two sheets have one content");
    Sheet sheet = unread;
    if (!read_sheet(book_, part, SheetExtent::opening, sheet))
      sheet.whole = [self = shared_from_this(), part, unread]() -> const Sheet& { return self->whole(part, unread); };
    return sheet;
  }

  const Sheet& whole(const std::string& part, Sheet sheet) {
    std::optional<Sheet>& kept = whole_sheets_.at(text::lower(part));
    if (!kept) {
      read_sheet(book_, part, SheetExtent::whole, sheet);
      kept = std::move(sheet);
    }
    return *kept;
  }

  std::string bytes_;
  Workbook book_;
  std::map<std::string, std::optional<Sheet>> whole_sheets_;  ///< By part; filled where a large one was chosen.
};

}  // namespace

std::vector<Sheet> read_workbook(std::string bytes, const Place& place) {
  return std::make_shared<WorkbookReader>(std::move(bytes), place)->read();
}

}  // namespace tourloop
