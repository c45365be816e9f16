#include <algorithm>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>
#include <sstream>

#include "drawings/drawings.hpp"
#include "family/violation.hpp"

namespace cdcp::props {
namespace {

using nlohmann::json;

Point position(const json& pair) { return {pair.at(0).get<double>(), pair.at(1).get<double>()}; }

std::vector<Ring> pieces_of(const json& geometry, const std::string& type) {
  const bool multi = geometry.at("type") == "Multi" + type;
  require(multi || geometry.at("type") == type, "a {} is drawn as another type", type);
  const json& coordinates = geometry.at("coordinates");
  std::vector<Ring> pieces;
  for (const json& piece : multi ? coordinates : json::array({coordinates})) {
    require(type != "Polygon" || piece.size() == 1, "a disk has a hole");
    Ring& ring = pieces.emplace_back();
    for (const json& pair : type == "Polygon" ? piece.at(0) : piece) ring.push_back(position(pair));
  }
  return pieces;
}

std::vector<Ring> pieces_of(pugi::xml_node placemark, const char* path) {
  const pugi::xml_node multi = placemark.child("MultiGeometry");
  std::vector<Ring> pieces;
  for (const pugi::xpath_node& found : (multi ? multi : placemark).select_nodes(path)) {
    Ring& ring = pieces.emplace_back();
    std::istringstream tuples(found.node().child_value("coordinates"));
    Point point;
    for (char comma = 0; tuples >> point.x >> comma >> point.y && comma == ',';)
      ring.push_back(point);
    require(tuples.eof() && !ring.empty(), "a list of coordinates is malformed");
  }
  return pieces;
}

}  // namespace

Map parse_geojson(const std::string& text, const Cover& cover) try {
  const json collection = json::parse(text);
  Map map;
  for (const json& feature : collection.at("features")) {
    const json& labels = feature.at("properties");
    const json& geometry = feature.at("geometry");
    const auto check_labels = [&](std::size_t index) {
      require(labels.at("center") == index, "a feature is mislabelled: {}", labels.dump());
      map.radii.push_back(labels.at("radius"));
    };
    if (labels.at("kind") == "center") {
      check_labels(map.centers.size());
      map.centers.push_back(position(geometry.at("coordinates")));
    } else if (labels.at("kind") == "disk") {
      check_labels(map.disks.size());
      map.disks.push_back(pieces_of(geometry, "Polygon"));
    } else if (labels.at("kind") == "link") {
      const std::size_t index = map.links.size();
      require(index < cover.links.size() && labels.at("from") == cover.links[index].from &&
                  labels.at("to") == cover.links[index].to,
              "a link is mislabelled: {}", labels.dump());
      map.links.push_back(pieces_of(geometry, "LineString"));
    }
  }
  return map;
} catch (const json::exception& error) {
  throw Violation{std::string("the GeoJSON is malformed: ") + error.what()};
}

Map parse_kml(const std::string& text) {
  pugi::xml_document document;
  require(static_cast<bool>(document.load_string(text.c_str())), "the KML is malformed");
  Map map;
  map.radii = {document.select_node("//Data[@name='radius']/value").node().text().as_double(-1)};
  for (const pugi::xpath_node& found : document.select_nodes("/kml/Document//Placemark")) {
    const pugi::xml_node placemark = found.node();
    const std::string_view style = placemark.child_value("styleUrl");
    if (style == "#link") map.links.push_back(pieces_of(placemark, "LineString"));
    if (style == "#disk")
      map.disks.push_back(pieces_of(placemark, "Polygon/outerBoundaryIs/LinearRing"));
    if (style != "#center") continue;
    for (const Ring& point : pieces_of(placemark, "Point"))
      map.centers.insert(map.centers.end(), point.begin(), point.end());
  }
  return map;
}

}  // namespace cdcp::props
