// What every reader fills in, and the readers themselves. read.cpp picks one by content.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cdcp/io.hpp"

namespace cdcp::io {

enum class Wanted { outlines, points };

// Collects the shapes of one file, and enforces the limits while it is being read.
class Contents {
 public:
  Contents(std::string_view file, Wanted kind, std::optional<Crs> preferred = std::nullopt)
      : text(file), wanted(kind), prefer(preferred) {}

  // Throws an InputError that names the line of `place`, which points into `text`.
  [[noreturn]] void fail(const char* place, std::string_view cause) const;

  // The token as a finite number. Failures are reported at `place`.
  [[nodiscard]] double coordinate(std::string_view token, const char* place) const;

  // Appends to a list of positions, which may not grow past the limits.
  void append(Ring& positions, Point point, const char* place) const;

  // Makes the ring the polygon's outer one, or a hole if it has that already.
  void add_ring(Polygon& polygon, Ring ring);

  // Shapes belong to the current feature until end_feature() names it.
  void add_polygon(Polygon polygon);
  void add_point(Point point);
  void add_line() { ++line_count; }
  void end_feature(std::string_view name, std::string_view id = {});

  const std::string_view text;
  const Wanted wanted;
  const std::optional<Crs> prefer;

  Source source;
  std::vector<Feature> features;  // kept for Wanted::outlines
  std::vector<Point> points;      // kept for Wanted::points
  std::vector<std::string> names;
  std::optional<double> radius;
  std::optional<double> link_ratio;
  std::size_t polygon_count = 0;
  std::size_t point_count = 0;
  std::size_t line_count = 0;

 private:
  std::vector<Polygon> parts_;
  std::size_t first_point_ = 0;  // of the current feature
  std::size_t vertex_count_ = 0;
};

// The refusal of a format that GDAL reads, with the command that converts it.
std::string convert_it(std::string_view kind, std::string_view source = "FILE");

bool looks_like_wkt(std::string_view text);
// Adds the geometry in a table's cell to the current feature.
void read_wkt_cell(std::string_view cell, Contents& contents);

void read_wkt(Contents& contents);
void read_json(Contents& contents);
void read_kml(Contents& contents);
void read_csv(Contents& contents);

}  // namespace cdcp::io
