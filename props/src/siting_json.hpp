// A Siting in a saved failure. docs/properties.md has the format.
#pragma once

#include <nlohmann/json.hpp>
#include <stdexcept>

#include "cdcp/region.hpp"
#include "cdcp/siting.hpp"

namespace nlohmann {

template <>
struct adl_serializer<cdcp::Point> {
  static void to_json(ordered_json& pair, cdcp::Point point) { pair = {point.x, point.y}; }
  static void from_json(const ordered_json& pair, cdcp::Point& point) {
    point = {pair.at(0).get<double>(), pair.at(1).get<double>()};
  }
};

template <>
struct adl_serializer<cdcp::Site> {
  static void to_json(ordered_json& list, const cdcp::Site& site) {
    list = site.place;
    if (!site.name.empty()) list.push_back(site.name);
  }
  static void from_json(const ordered_json& list, cdcp::Site& site) {
    site = {list.get<cdcp::Point>(), list.size() > 2 ? list[2].get<std::string>() : ""};
  }
};

template <>
struct adl_serializer<cdcp::Polygon> {
  static void to_json(ordered_json& rings, const cdcp::Polygon& polygon) {
    rings = polygon.holes;
    rings.insert(rings.begin(), ordered_json(polygon.outer));
  }
  static void from_json(const ordered_json& rings, cdcp::Polygon& polygon) {
    rings.at(0).get_to(polygon.outer);
    rings.get_to(polygon.holes);
    polygon.holes.erase(polygon.holes.begin());
  }
};

template <>
struct adl_serializer<cdcp::Region::Kind> {
  using Kind = cdcp::Region::Kind;
  static void to_json(ordered_json& name, Kind kind) {
    name = kind == Kind::area ? "area" : kind == Kind::lines ? "lines" : "points";
  }
  static void from_json(const ordered_json& name, Kind& kind) {
    if (name != "area" && name != "lines" && name != "points")
      throw std::runtime_error("cover must be area, lines or points, not " + name.dump());
    kind = name == "area" ? Kind::area : name == "lines" ? Kind::lines : Kind::points;
  }
};

template <>
struct adl_serializer<cdcp::Siting> {
  template <typename AnySiting, typename Visit>
  static void visit_lists(AnySiting& siting, Visit visit) {
    visit("existing", siting.existing);
    visit("gateways", siting.gateways);
    visit("allowed_polygons", siting.allowed.polygons);
    visit("allowed_lines", siting.allowed.lines);
    visit("allowed_points", siting.allowed.points);
    visit("avoid", siting.avoid);
    visit("weights", siting.weights);
  }
  static void to_json(ordered_json& object, const cdcp::Siting& siting) {
    object["networks"] = siting.networks;
    if (siting.networks == cdcp::any_networks) object["networks"] = "any";
    if (siting.allowed.anywhere) object["anywhere"] = true;
    if (siting.need_gateways) object["need_gateways"] = true;
    if (siting.survive > 0) object["survive"] = siting.survive;
    if (siting.backup > 0) object["backup"] = siting.backup;
    if (siting.max_hops) object["max_hops"] = *siting.max_hops;
    if (siting.share) object["share"] = *siting.share;
    visit_lists(siting, [&](const char* key, const auto& list) {
      if (!list.empty()) object[key] = list;
    });
  }
  static void from_json(const ordered_json& object, cdcp::Siting& siting) {
    const ordered_json networks = object.value("networks", ordered_json(1));
    siting.networks = networks == "any" ? cdcp::any_networks : networks.get<std::size_t>();
    siting.allowed.anywhere = object.value("anywhere", false);
    siting.need_gateways = object.value("need_gateways", false);
    siting.survive = object.value("survive", 0U);
    siting.backup = object.value("backup", 0U);
    if (object.contains("max_hops")) siting.max_hops = object["max_hops"].get<std::uint32_t>();
    if (object.contains("share")) siting.share = object["share"].get<double>();
    visit_lists(siting, [&](const char* key, auto& list) {
      if (object.contains(key)) object[key].get_to(list);
    });
  }
};

}  // namespace nlohmann
