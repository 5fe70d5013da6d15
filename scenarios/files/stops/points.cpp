#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "scenarios/files/stops/stop_table.hpp"
#include "scenarios/files/xml.hpp"
#include "scenarios/limits.hpp"
#include "scenarios/text/heading.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/tree/parse.hpp"
#include "scenarios/tree/print.hpp"
#include "tourloop/error.hpp"

namespace tourloop {
namespace {

/// Points with properties, as the rows of a table that gains a column for each new property.
class PointTable {
 public:
  explicit PointTable(const Place& place) : table_{place} { table_.header.row.cells = {"lat", "lon"}; }

  void add_point(int line, std::string_view lat, std::string_view lon) {
    if (table_.rows.size() == limits::places) past_limit_of_places(table_.place.at(line));
    if (!text::to_number(lat) || !text::to_number(lon))
      throw InputError(table_.place.at(line).says("this point lacks its latitude or longitude; give both as numbers"));
    table_.rows.push_back({{std::string(lat), std::string(lon)}, line});
  }

  /// Of the last point. Its own coordinates beat any property of that name.
  void set(std::string_view property, std::string_view value) {
    const std::string key = heading_key(property);
    if (text::is_one_of(key, {"lat", "lon", "lng", "latitude", "longitude"})) return;
    std::vector<std::string>& headings = table_.header.row.cells;
    const auto [entry, fresh] = columns_.try_emplace(key, headings.size());
    if (fresh) headings.emplace_back(property);
    if (columns_.size() > limits::point_properties)
      past_limit(table_.place, limits::point_properties, "properties of points");
    std::vector<std::string>& cells = table_.rows.back().cells;
    cells.resize(headings.size());
    cells[entry->second] = text::trim(value);
  }

  StopTable finish(std::string_view what_is_needed) {
    if (table_.rows.empty()) throw InputError(table_.place.says(fmt::format("no stops here; give {}", what_is_needed)));
    return std::move(table_);
  }

 private:
  StopTable table_;
  std::map<std::string, std::size_t> columns_;
};

/// RFC 7946 has longitude and latitude alone; older files may name another system.
void refuse_projection(const Field& root) {
  const Field system = root["crs"]["properties"]["name"];
  const std::string& name = system.node().text();
  if (!system || name.ends_with("CRS84") || name.ends_with(":4326")) return;
  throw InputError(system.place().says(
      fmt::format("the coordinates are in {}; export the file in WGS 84 (EPSG:4326)", text::quote(name))));
}

void add_feature(const Field& feature, const Node& position, PointTable& points) {
  const auto number = [&](std::size_t at) { return at < position.items().size() ? position.items()[at].text() : ""; };
  points.add_point(feature.place().line, number(1), number(0));
  if (feature["id"]) points.set("id", feature["id"].node().text());
  const Node& properties = feature["properties"].node();
  for (std::size_t at = 0; at < properties.keys().size(); ++at) {
    const Node& value = properties.items()[at];
    std::string cell = value.is_list() || value.is_map() ? print_json(value) : value.text();
    // A JSON number has a decimal point, whatever the texts beside it have.
    if (value.kind() == Node::Kind::word && cell.size() > 4 && cell[cell.size() - 4] == '.') cell += '0';
    points.set(properties.keys()[at].text(), cell);
  }
}

/// Whether GPX itself defines this element of a point.
bool is_of_gpx(pugi::xml_node element) {
  return text::is_one_of(
      xml::local_name(element.name()),
      {"ele",     "time", "magvar", "geoidheight", "name", "cmt",  "desc", "src",  "link",          "url",
       "urlname", "sym",  "type",   "fix",         "sat",  "hdop", "vdop", "pdop", "ageofdgpsdata", "dgpsid"});
}

void add_waypoint(pugi::xml_node point, int line, PointTable& points) {
  points.add_point(line, text::trim(point.attribute("lat").value()), text::trim(point.attribute("lon").value()));
  points.set("name", xml::child(point, "name").text().get());
  // GPX 1.1 has a program's own elements under `extensions`, at any depth, and 1.0 beside its own.
  const auto add_value = [&](pugi::xml_node element) {
    if (element.type() == pugi::node_element && !element.text().empty() &&
        (!xml::is(element, "name") || xml::is(element.parent(), "extensions")))
      points.set(xml::local_name(element.name()), element.text().get());
    return false;
  };
  for (const pugi::xml_node child : point) {
    if (is_of_gpx(child)) continue;
    add_value(child);
    child.find_node(add_value);
  }
}

}  // namespace

bool is_geojson(std::string_view content) {
  const auto has = [&](std::string_view part) { return content.find(part) != std::string_view::npos; };
  if (!looks_like_json(content) || !(has("\"FeatureCollection\"") || has("\"Feature\"") || has("\"coordinates\"")))
    return false;
  if (!has("\"vehicles\"")) return true;
  // Either may have the other's words in it, so only the outermost keys tell GeoJSON from VROOM's input.
  try {
    const Node root = parse_json(content, {});
    return root.find("features") != nullptr && root.find("jobs") == nullptr && root.find("shipments") == nullptr;
  } catch (const InputError&) {
    return false;  // The reader that is tried next names the place.
  }
}

bool is_gpx(std::string_view content) {
  const std::string_view opening = text::trim(content).substr(0, 4096);
  return opening.starts_with('<') &&
         (opening.find("<gpx") != std::string_view::npos || opening.find(":gpx") != std::string_view::npos);
}

StopTable read_geojson(const TextFile& file, Report& report) {
  const Node tree = parse_json(file.text, file.place);
  const Field root(tree, "", report);
  refuse_projection(root);
  PointTable points(file.place);
  std::size_t others = 0;
  for (const Node& item : root["features"].node().items()) {
    const Field feature(item, "feature", report);
    const std::string& type = feature["geometry"]["type"].node().text();
    const Node& position = feature["geometry"]["coordinates"].node();
    if (type == "Point") {
      add_feature(feature, position, points);
    } else if (type == "MultiPoint" && position.items().size() == 1) {
      add_feature(feature, position.items().front(), points);
    } else {
      ++others;
    }
  }
  if (others > 0)
    report.warn(file.place, fmt::format("left out: {} without a single point", text::counted(others, "feature")));
  return points.finish("a FeatureCollection with a Point for each");
}

StopTable read_gpx(const TextFile& file, Report& report) {
  const std::string& content = file.text;
  if (static_cast<std::size_t>(std::count(content.begin(), content.end(), '<')) > limits::xml_tags)
    past_limit(file.place, limits::xml_tags, "tags");
  std::ptrdiff_t counted = 0;
  int line = 1;
  const auto line_at = [&](std::ptrdiff_t offset) {
    offset = std::clamp(offset, counted, std::ssize(content));
    line += static_cast<int>(std::count(content.begin() + counted, content.begin() + offset, '\n'));
    counted = offset;
    return line;
  };
  pugi::xml_document document;
  if (const auto parsed =
          document.load_buffer(content.data(), content.size(), pugi::parse_default, pugi::encoding_utf8);
      !parsed) {
    throw InputError(file.place.at(line_at(parsed.offset))
                         .says("not valid XML; look for a tag that isn't closed, or a file that was cut short"));
  }
  const pugi::xml_node root = document.document_element();
  const bool has_waypoints = !xml::child(root, "wpt").empty();
  const auto routes = std::count_if(root.begin(), root.end(), [](pugi::xml_node node) { return xml::is(node, "rte"); });
  if (routes > (has_waypoints ? 0 : 1)) {
    report.warn(file.place, has_waypoints ? "the stops are its waypoints; to read a route in their place, remove them"
                                          : "only its first route is read; to read another, save that one alone");
  }
  PointTable points(file.place);
  std::vector<std::string> types;
  for (const pugi::xml_node point : has_waypoints ? root : xml::child(root, "rte")) {
    if (!xml::is(point, has_waypoints ? "wpt" : "rtept")) continue;
    add_waypoint(point, line_at(point.offset_debug()), points);
    types.emplace_back(text::trim(xml::child(point, "type").text().get()));
  }
  StopTable table = points.finish("waypoints or a route, not just a track");
  // A route that comes back has the depot again at its end.
  table.rows.front().cells.resize(table.rows.back().cells.size());
  if (table.rows.size() > 2 && table.rows.back().cells == table.rows.front().cells) table.rows.pop_back();
  // A type may say which point is the depot. Without a heading, it is no column that the user is asked about.
  table.header.row.cells.emplace_back();
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    table.rows[row].cells.resize(table.header.row.cells.size());
    table.rows[row].cells.back() = types[row];
  }
  return table;
}

}  // namespace tourloop
