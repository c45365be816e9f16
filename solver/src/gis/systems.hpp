// Named coordinate systems, by GDAL and its PROJ. No name is ever opened as a file or a URL.
//
// x is always east and y north. WGS 84 itself is known without loading GDAL.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "cdcp/job.hpp"

namespace cdcp::gis {

// What our answers call a system that has no code. It reads back as the system of the region.
inline constexpr std::string_view custom_system = "custom";

// "urn:ogc:def:crs:EPSG::2263" and its like as "EPSG:2263". Of a compound system, the horizontal
// part. Any other name comes back as it is.
std::string code_in(std::string_view name);
bool is_code(std::string_view name);
bool is_wgs84(std::string_view name);
// For messages: the code, or the title in a definition.
std::string title_of(std::string_view name);

struct System {
  std::string name;  // corrected, as "EPSG:102100" is to "ESRI:102100"
  Crs crs = Crs::lonlat;
  double metres = 1;         // in a planar unit
  bool north_first = false;  // by its authority's own order of axes
  bool on_earth = true;      // unlike a building site's own grid
};

// std::nullopt if the name is not known, or GDAL is not there to ask. Throws InputError for a
// system that is no map, such as one of heights.
std::optional<System> find_system(const std::string& name);

// In range, and small for its distance from (0, 0), as made-up planar shapes seldom are.
bool looks_like_degrees(const Box& box);

// Whether PROJ knows no way between the two datums at that point of `from`, and so takes them for
// one. An empty name is WGS 84.
bool shift_is_guessed(const std::string& from, const std::string& to, Point point);

// Between a system and WGS 84. Each way undoes the other to within rounding. Throws InputError if
// there is no conversion, or a point has none.
class Conversion {
 public:
  explicit Conversion(const std::string& name);
  Conversion(const Conversion&) = delete;
  ~Conversion();

  void to_wgs84(std::span<Point> points) const;
  void from_wgs84(std::span<Point> points) const;

  // Of a projection, over the box and in every direction.
  [[nodiscard]] Scale scale_in(Box box) const;

 private:
  struct Ways;
  std::unique_ptr<Ways> ways_;  // null for WGS 84
};

}  // namespace cdcp::gis
