// What every reader fills in, and the readers themselves. read.cpp picks one by content.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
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

  bool keeps_all = false;
  std::vector<std::pair<std::string, std::string>> all = {};

  // In a table: the cell of the weight, and the number of its row.
  std::string_view weight = {};
  std::size_t row = 0;

  void see(std::string_view key, std::string_view value);
};

// Collects the shapes of one file or layer, and enforces the limits while it is being read.
class Contents : public Shapes {
 public:
  Contents(std::string_view file, Wanted kind, ReadOptions given = {});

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

  // For a feature's attributes, of which it keeps all if the settings or the records need them.
  [[nodiscard]] Properties new_properties() const {
    return {.keeps_all = needs_attributes_ || row_ == 0};
  }
  // Gives the points that lack one this record, as far as they are asked for.
  [[nodiscard]] bool wants_record() const {
    return records.size() < std::min(points.size(), options.most_records);
  }
  void add_record(std::size_t row, std::string cells);
  // Whether the settings want that layer. Those that give shapes are to be listed by used_layer().
  bool wants_layer(std::string_view name);
  void used_layer(std::string_view name);
  // Whether a value meets the nth condition of `where`.
  bool meets(std::size_t nth, std::string_view value);

  // Fails unless the number of networks that an answer claims is a count.
  void claim_networks(double count, const char* place);

  // Takes in one of the term_keys of an answer. Of two values, the stricter holds.
  void claim_term(std::string_view key, std::string_view value, const char* place);

  // Counts one more case of `what`, which becomes a single note that names the first.
  void tally(const std::string& what, std::string_view name = {});

  void skip(const std::string& what, std::string_view name = {}) {
    ++source.reading.skipped;
    tally(what, name);
  }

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
  const ReadOptions options;
  bool is_table = false;  // its reader has applied the settings to the rows, and kept the records

  std::size_t polygon_count = 0;
  std::size_t point_count = 0;
  std::size_t line_count = 0;
  bool lists_records = false;  // the text was made from JSON, a line for each record

  std::optional<bool> north_first;  // in the named system, once that has been looked up

 private:
  struct Circle {
    Point center;
    Length radius;
    std::string name;
    std::optional<double> weight;
  };
  struct Tally {
    std::size_t count = 0;
    std::string first;
  };

  bool apply_settings(const Properties& properties);
  std::string_view value_of(const Properties& properties, std::string_view column);
  std::optional<double> weigh(const Properties& properties);
  void check_weights() const;
  void record(const Properties& properties);
  std::size_t column_of(const std::string& key);
  [[nodiscard]] std::optional<std::size_t> find_column(std::string_view wish) const;
  void absorb_reading(Contents& layer);
  void check_settings() const;
  void drop_feature();
  void draw_circles();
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

  std::size_t polygons_before_ = 0;
  std::size_t lines_before_ = 0;
  std::size_t row_ = 0;

  bool needs_attributes_ = false;
  std::map<std::string, std::size_t> columns_;  // of source.reading.header
  std::set<std::string> layers_;                // all that there are
  std::set<std::string> refused_values_;        // some that `where` did not take
  std::size_t open_lines_ = 0;                  // beside paths that are taken as outlines
  std::vector<Circle> circles_;
  std::vector<Feature> disks_;        // the circles, once drawn
  std::vector<bool> continues_line_;  // for each line, whether the one before is of its feature
  std::map<std::string, Tally> tallies_;
  std::size_t vertex_count_ = 0;
  std::size_t allowance_ = 0;
  // The first bad weight of a polygon, a point and a line. It counts only if such shapes are kept.
  std::array<std::string, 3> weight_faults_;
};

// The Terms, as files name them. A table has min_share for share, which is one of its columns.
inline constexpr std::array<std::string_view, 6> term_keys = {
    "need_gateways", "survive", "backup", "max_hops", "share", "weight_column"};
constexpr std::string_view column_of_term(std::string_view key) {
  return key == "share" ? "min_share" : key;
}

// Fills in what the member "certificate" of an answer holds. `object` is valid JSON in the file.
void read_certificate(std::string_view object, Contents& contents, Cover& proofs);

// The column of a name or a number from 1. Throws InputError, which names the setting, if none is.
std::size_t column_in(std::span<const std::string> header, std::string_view setting,
                      std::string_view column);
bool is_named(std::string_view title, std::string_view wish);
// The two sides of COLUMN=VALUE.
std::pair<std::string_view, std::string_view> condition_of(std::string_view where);

// The file is in a format for GDAL, as its reader has found out.
struct ForGdal {
  std::string_view extension;
};

// In a plan of ours: the number of the row that a site came from, which its own columns follow.
inline constexpr std::string_view row_column = "input_row";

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

void read_geometry_cell(std::string_view cell, Contents& contents);  // by whichever fits

void read_wkt(Contents& contents);
void read_json(Contents& contents);
void read_kml(Contents& contents);
void read_csv(Contents& contents);
void read_poly(Contents& contents);

// A table in a box, or a TSPLIB file, as plain delimited text on the same lines.
struct PlainTable {
  std::string text;
  std::string_view format;
  bool lists_points = false;
};
std::optional<PlainTable> as_plain_table(std::string_view text);

// Valid JSON with no geometry, whose records may hold coordinates, as CSV. Empty if none does.
std::string records_as_table(Contents& contents);

// One file in any format, settled but not finished. Its `text` is no longer valid.
Contents read_layers(std::string_view bytes, Wanted wanted, const ReadOptions& options);
// Absorbs every layer. The extension is one of shp, gpkg, fgb, gpx, gml, topojson, kmz and zip.
void read_with_gdal(std::string_view bytes, std::string_view extension, Contents& contents);

}  // namespace cdcp::io
