// What a viewer would show of a written answer. The library's readers are not used.
// Each function throws a Violation if the text is malformed, or does not draw the answer.
#pragma once

#include <string>
#include <vector>

#include "cdcp/io.hpp"

namespace cdcp::props {

// A link or a disk is in several pieces where it crosses the antimeridian.
struct Map {
  std::vector<Point> centers;
  std::vector<std::vector<Ring>> links;
  std::vector<std::vector<Ring>> disks;
  std::vector<double> radii;  // wherever the text states one
};

[[nodiscard]] Map parse_geojson(const std::string& text, const Cover& cover);
[[nodiscard]] Map parse_kml(const std::string& text);

void check_planar_map(const Map& map, const Cover& cover);
void check_ground_map(const Map& map, const Cover& cover);

// As it is given, but with no leap at the antimeridian.
bool is_valid_to_geos(const Polygon& polygon);

// Of a map in degrees. No new center may be more than `room` degrees inside forbidden ground. False
// if this build has no GDAL.
bool check_by_gdal(std::string text, Format format, const Cover& cover, double room);

// `cover` and `bounds`, which are the region's, are in the plane that the picture shows.
void check_svg(const std::string& text, const Cover& cover, Box bounds);

}  // namespace cdcp::props
