// What every reader fills in, and the readers themselves. read.cpp picks one by content.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cdcp/job.hpp"

namespace cdcp::io {

// What the attributes of one feature say about it.
struct Properties {
  std::string name = {};
  std::string id = {};
  std::optional<Length> radius = std::nullopt;
  std::string range_key = {};  // an attribute that may give a site a range of its own
  std::optional<double> metres_in_unit = std::nullopt;  // of a radius that is a bare number
  int name_rank = 0;
  SiteStatus status = SiteStatus::added;  // it counts only in one of our own answers

  void see(std::string_view key, std::string_view value);
};

// Collects the shapes of one file or layer, and enforces the limits while it is being read.
class Contents : public Shapes {
 public:
  Contents(std::string_view file, Wanted kind, std::optional<Crs> preferred = std::nullopt);

  [[nodiscard]] bool keeps_polygons() const {
    return wanted == Wanted::outlines || wanted == Wanted::everything;
  }
  [[nodiscard]] bool keeps_points() const {
    return wanted == Wanted::points || wanted == Wanted::everything;
  }
  [[nodiscard]] std::size_t shape_count() const { return polygon_count + line_count + point_count; }

  // Throws an InputError that names the line of `place`, which points into `text` or is null.
  [[noreturn]] void fail(const char* place, std::string_view cause) const;

  // The token as a finite number. Failures are reported at `place`.
  [[nodiscard]] double coordinate(std::string_view token, const char* place) const;
  // Records the place value of the last digit of a point's coordinate.
  void see_digit(double last_digit);

  // Accounts for memory, which may not grow out of proportion to the file.
  void charge(std::size_t bytes);
  [[nodiscard]] std::size_t allowance() const { return allowance_; }
  void allow_for(std::size_t file_size);

  // Appends to a list of positions, which may not grow past the limits.
  void append(Ring& positions, Point point, const char* place);

  // Makes the ring the polygon's outer one, or a hole if it has that already.
  void add_ring(Polygon& polygon, Ring ring);

  // Shapes belong to the current feature until end_feature() names it.
  void add_polygon(Polygon polygon, std::optional<Sides> sides = std::nullopt);
  void add_point(Point point);
  void add_line(Ring path);
  void end_feature(const Properties& properties);
  void end_feature(std::string_view name) { end_feature(Properties{std::string(name)}); }

  // Fails unless the number of networks that an answer claims is a count.
  void claim_networks(double count, const char* place);

  // Counts one more case of `what`, which becomes a single note that names the first.
  void tally(const std::string& what, std::string_view name = {});

  // Fails if the file has named another system.
  void name_system(std::string_view name, const char* place);

  // Decides what the named system means, and draws the circles in it. Call it once, after reading.
  void settle();
  // Takes over a settled layer, converted to the system of the first.
  void absorb(Contents layer);
  // Makes outlines of paths and circles if need be, and notes what was skipped.
  void finish();

  const std::string_view text;
  const Wanted wanted;
  std::string_view file_name = "FILE";  // as ReadOptions::name
  const std::optional<Crs> prefer;

  std::size_t polygon_count = 0;
  std::size_t point_count = 0;
  std::size_t line_count = 0;
  bool lists_records = false;       // the text was made from JSON, a line for each record
  std::optional<bool> north_first;  // in the named system, once that has been looked up

 private:
  struct Circle {
    Point center;
    Length radius;
    std::string name;
  };
  struct Tally {
    std::size_t count = 0;
    std::string first;
  };

  void settle_system();
  void take_paths_and_circles();
  void note_skipped();

  // Of the current feature.
  std::vector<Polygon> parts_;
  std::optional<Sides> sides_;
  std::size_t first_point_ = 0;
  std::size_t first_line_ = 0;
  std::size_t points_before_ = 0;
  Point last_point_;

  std::vector<Circle> circles_;
  std::vector<Feature> disks_;        // the circles, once drawn
  std::vector<bool> continues_line_;  // for each line, whether the one before is of its feature
  std::map<std::string, Tally> tallies_;
  std::size_t vertex_count_ = 0;
  std::size_t allowance_ = 0;
};

// The file is in a format for GDAL, as its reader has found out.
struct ForGdal {
  std::string_view extension;
};

// Records the sides that an answer names, if it names any.
void state_sides(Source& source, std::string_view sides);

// The refusal of a format that GDAL reads, with the command that converts it.
std::string convert_it(std::string_view kind, std::string_view source);

bool looks_like_wkt(std::string_view text);
bool looks_like_hex_wkb(std::string_view text);
bool looks_like_poly(std::string_view text);

// Each adds the geometry in a table's cell to the current feature.
void read_wkt_cell(std::string_view cell, Contents& contents);
void read_wkb_cell(std::string_view cell, Contents& contents);
void read_json_cell(std::string_view cell, Contents& contents);

void read_wkt(Contents& contents);
void read_json(Contents& contents);
void read_kml(Contents& contents);
void read_csv(Contents& contents);
void read_poly(Contents& contents);

// Valid JSON with no geometry, whose records may hold coordinates, as CSV. Empty if none does.
std::string records_as_table(Contents& contents);

// One file in any format, settled but not finished. Its `text` is no longer valid.
Contents read_layers(std::string_view bytes, Wanted wanted, const ReadOptions& options);
// Absorbs every layer. The extension is one of shp, gpkg, fgb, gpx, gml, topojson, kmz and zip.
void read_with_gdal(std::string_view bytes, std::string_view extension, const ReadOptions& options,
                    Contents& contents);

}  // namespace cdcp::io
