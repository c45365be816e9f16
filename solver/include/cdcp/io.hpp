// Reads outlines and layouts from users' files, and writes answers as data, maps and pictures.
//
//   cdcp::Outlines file = cdcp::read_outlines(bytes);
//   cdcp::Region region(file.features.at(0).parts);
//   cdcp::write_cover(std::cout, cdcp::Format::svg, region, cdcp::solve(region, 20));
//
// Readers take a file's bytes in any common encoding, and run in linear time. A file that is
// malformed, ambiguous or past a limit throws an InputError that names the line and the cause.
// Nothing here depends on the locale. Coordinates come back in the file's own system; job.hpp
// reconciles systems. docs/formats.md describes each format.
#pragma once

#include <cstddef>
#include <functional>
#include <iosfwd>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cdcp/lonlat.hpp"
#include "cdcp/region.hpp"
#include "cdcp/solve.hpp"
#include "cdcp/verify.hpp"

namespace cdcp {

inline constexpr std::size_t max_file_size = std::size_t{256} << 20;
inline constexpr std::size_t max_nesting = 64;

// The polygons of a POLYGON, a MULTIPOLYGON or a GEOMETRYCOLLECTION, with their rings as written.
[[nodiscard]] std::vector<Polygon> parse_wkt(std::string_view text);

// Numbers round-trip. Rings are closed and padded to four points, as other tools require.
[[nodiscard]] std::string to_wkt(const std::vector<Polygon>& parts);

enum class Crs {
  planar,  // x and y in any one unit
  lonlat,  // x is longitude and y is latitude, in degrees on WGS 84; lengths are metres
};

enum class Format {
  text,
  json,
  geojson,
  csv,
  kml,
  svg,
  wkt,
  poly,     // an Osmosis boundary
  gdal,     // any of the formats that are read through GDAL
  nearest,  // CSV of each point to cover and its nearest center, from Analysis::nearest
};

// Whether this build can load GDAL, for more formats and systems, and GEOS, to repair and dissolve.
[[nodiscard]] bool has_gdal();
[[nodiscard]] bool has_geos();

// What is wanted of a file. Whatever else it holds is skipped with a note.
enum class Wanted {
  outlines,    // polygons, or failing those closed paths and drawn circles; a table holds vertices
  points,      // a table holds sites
  lines,       // a table holds paths
  everything,  // each shape as it is; a table holds sites, unless a column names its polygons
};

// What the user says of one file, in place of a guess. An empty setting says nothing.
struct FileSettings {
  std::string crs = {};    // as JobOptions::crs
  std::string layer = {};  // one layer, folder, or file of an archive
  // The columns or keys of the position, and of a site's name: by name, or by number from 1.
  std::string x = {}, y = {}, geometry = {}, name = {};
  std::vector<std::string> where = {};  // each is COLUMN=VALUE, and a row must meet all
  std::optional<Wanted> as = std::nullopt;
};

struct ReadOptions {
  // wkt, geojson, json, kml, csv or poly. By default the content decides.
  std::optional<Format> format = std::nullopt;
  // Chooses the columns of a table that holds both kinds of coordinates.
  std::optional<Crs> prefer = std::nullopt;
  // The bytes of the file beside a shapefile that has an extension such as "prj", if there is one.
  std::function<std::optional<std::string>(std::string_view)> sidecar = nullptr;
  // How a command that a message suggests is to spell the file.
  std::string name = "FILE";
  FileSettings settings = {};  // a job applies `crs`, which here only sizes drawn circles
  // What unlabelled numbers are going to be taken for, as JobOptions::crs; circles need to know.
  std::string assumed_crs = {};
  std::size_t most_records = 0;  // so many of the first points get their Record
  // The column that says what each feature counts for. A table's rows are then points, unless
  // `as` or its columns say otherwise.
  std::string weight = {};
};

// How an input was read. A job fills in the fields from `role` on.
struct Reading {
  std::string format = {};                // such as "GeoPackage"; empty for geometry in memory
  std::vector<std::string> layers = {};   // that gave shapes
  std::vector<std::string> columns = {};  // that gave positions
  std::vector<std::string> header = {};   // all the columns, if there are records
  std::size_t skipped = 0;                // rows, features and shapes
  std::string role = {};                  // "region", "layout", or an option such as "existing"
  std::string path = {};
  std::string system = {};       // a code, a title, "planar" or "lonlat"
  std::string system_from = {};  // "setting", "--crs", "file", "columns", "format", "region", …
  std::string taken_as = {};     // "area", "lines", "points", or several with "and"
  std::size_t read = 0;          // features, lines and points
};

// The row that a point came from.
struct Record {
  Point place = {};         // in a job; the readers leave it
  std::uint32_t input = 0;  // likewise, among Labels::inputs
  std::uint32_t row = 0;    // counted from 1, without the header
  std::string cells = {};   // under Reading::header, parted by tabs
};

// What a file says about itself.
struct Source {
  Format format = Format::wkt;
  std::optional<Crs> crs = std::nullopt;  // std::nullopt if its numbers are unlabelled
  std::string crs_name = {};              // such as "EPSG:32633", if it names one
  std::vector<std::string> notes = {};    // what the reader assumed, for the user to see
  Sides sides = Sides::geodesic;          // as the format defines them, or as an answer assumed
  std::string unit = {};                  // of planar coordinates, if a header gives one
  double last_digit = 0;                  // the place value of the finest digit written, if known
  bool is_answer = false;                 // cdcp wrote the file
  bool states_sides = false;              // and said which sides it assumed
  Reading reading = {};
  std::vector<std::string> attributes = {};  // a table's columns, or the keys of the first feature
};

struct Feature {
  std::vector<Polygon> parts;
  // Either may be empty.
  std::string name = {};
  std::string id = {};
  std::optional<Sides> sides = std::nullopt;  // if they differ from its Source's
  std::optional<double> weight = std::nullopt;
};

struct NamedLine {
  std::vector<Point> points;
  std::string name = {};
  // Of its feature. The lines that follow it with none share it.
  std::optional<double> weight = std::nullopt;
};

struct Outlines {
  Source source;
  std::vector<Feature> features;  // those that hold a polygon, in the file's order; at least one
};

struct Layout {
  Source source;
  std::vector<Point> centers;           // at least one
  std::vector<std::string> names = {};  // one for each center, or none
  // What an answer in JSON claims.
  std::optional<double> radius = std::nullopt;
  std::optional<double> link_ratio = std::nullopt;
};

// What a point of one of our own answers is.
enum class SiteStatus { added, existing, gateway, unused };

// What one of our own answers was found under, as in Siting, and whether it says that it is
// optimal.
struct Terms {
  bool need_gateways = false;
  std::uint32_t survive = 0;
  std::uint32_t backup = 0;
  std::optional<std::uint32_t> max_hops = std::nullopt;
  std::optional<double> share = std::nullopt;
  std::string weight = {};  // the column
  bool optimal = false;
};

// Geometry of every kind. Any of the lists may be empty.
struct Shapes {
  Source source = {};
  std::vector<Feature> features = {};
  std::vector<NamedLine> lines = {};
  std::vector<Point> points = {};
  std::vector<std::string> names = {};  // one for each point, or none
  // What one of our own answers claims.
  std::optional<double> radius = std::nullopt;
  std::optional<double> link_ratio = std::nullopt;
  std::optional<std::size_t> networks = std::nullopt;
  std::vector<SiteStatus> statuses = {};  // of its first points; the others are new
  std::vector<Record> records = {};       // of its first points, if they were asked for
  std::vector<double> weights = {};       // one for each point, or none
  Terms terms = {};
  // The bounds and certificates of an answer in JSON, with no layout. siting.networks is as asked.
  std::optional<Cover> proofs = std::nullopt;
};

// Throws InputError of Kind::empty if the file holds nothing that is wanted.
[[nodiscard]] Shapes read_shapes(std::string_view bytes, Wanted wanted,
                                 const ReadOptions& options = {});
[[nodiscard]] Outlines read_outlines(std::string_view bytes, const ReadOptions& options = {});
[[nodiscard]] Layout read_layout(std::string_view bytes, const ReadOptions& options = {});

// Any bytes as one line of valid UTF-8 with no control characters. Names and messages from the
// readers have been through this already.
[[nodiscard]] std::string printable(std::string_view text);

// Words for the writers, which escape them.
struct Labels {
  std::string title = {};
  std::string crs_name = {};            // of planar coordinates, so that GIS tools can place them
  std::vector<std::string> names = {};  // of a verdict's centers: one for each, or none
  // For a GeoRegion: the geographic system, such as "EPSG:4301", that its answer is converted into.
  std::string datum = {};
  std::string unit = {};  // of planar coordinates, such as "m" or "ftUS"
  std::vector<Reading> inputs = {};
  std::vector<Record> records = {};   // a site that stands at one's place is written with its cells
  std::vector<Line> background = {};  // drawn faintly behind a picture
  std::string weight = {};            // the column that the weights came from
  std::vector<Polygon> skipped = {};  // ground that was taken out of the region
  bool allows_skipped = false;        // the allowed ground is only the region as it was before that
  bool shows_reach = false;  // the answer is from reachable(), and a picture shows only its gaps
};

// Whether crs_name is a projection that is known, so that an answer in it can be written as KML.
[[nodiscard]] bool can_be_placed(const Labels& labels);

// Streams an answer as text, json, geojson, csv, svg or kml, which needs a GeoRegion or a known
// crs_name. Any other format throws InputError. A failed write shows in the state of `out`.
void write_cover(std::ostream& out, Format format, const Region& region, const Cover& cover,
                 const Labels& labels = {});
void write_cover(std::ostream& out, Format format, const GeoRegion& region, const Cover& cover,
                 const Labels& labels = {});

// The same for what verify() said of `centers` at `link_ratio`, as text, json, svg or nearest.
// Under a siting they are the new centers, and the verdict supplies the existing ones.
void write_verdict(std::ostream& out, Format format, const Region& region,
                   std::span<const Point> centers, double link_ratio, const Verdict& verdict,
                   const Labels& labels = {});
void write_verdict(std::ostream& out, Format format, const GeoRegion& region,
                   std::span<const Point> centers, double link_ratio, const Verdict& verdict,
                   const Labels& labels = {});

}  // namespace cdcp
