// Tells formats apart by content, and turns what a reader found into outlines or a layout.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "io/readers.hpp"
#include "io/text.hpp"

namespace cdcp {
namespace io {
namespace {

using namespace std::string_view_literals;

void refuse_foreign(std::string_view bytes) {
  struct Foreign {
    std::string_view magic, kind, source;
  };
  const bool zip = bytes.starts_with("PK\3\4");
  if ((zip && bytes.find("xl/workbook") != std::string_view::npos) ||
      (zip && bytes.find("opendocument.spreadsheet") != std::string_view::npos) ||
      bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError("this is a spreadsheet; save it as CSV");
  }
  if (bytes.starts_with("\x1F\x8B")) throw InputError("this is compressed; unpack it with gunzip");
  const bool kmz = zip && bytes.find(".kml") != std::string_view::npos;
  const std::array kinds = {Foreign{"\0\0\x27\x0A"sv, "a shapefile", "FILE"},
                            Foreign{"SQLite format 3", "a GeoPackage", "FILE"},
                            Foreign{"fgb\3", "a FlatGeobuf file", "FILE"},
                            kmz ? Foreign{"PK\3\4", "a KMZ file", "FILE"}
                                : Foreign{"PK\3\4", "a zip archive", "/vsizip/FILE"}};
  for (const Foreign& foreign : kinds) {
    if (bytes.starts_with(foreign.magic))
      throw InputError(InputError::Kind::foreign_format, convert_it(foreign.kind, foreign.source));
  }
}

// A table's title may start with a bracket too.
bool looks_like_json(std::string_view text) {
  if (text.starts_with('\x1E') || text.starts_with("/*")) return true;
  while (text.starts_with("//")) text = trim(text.substr(std::min(text.size(), text.find('\n'))));
  if (!text.starts_with('[')) return text.starts_with('{');
  return trim(text.substr(1)).find_first_of("[]{") == 0;
}

Format format_of(std::string_view text) {
  if (looks_like_json(text)) return Format::geojson;
  if (text.starts_with('<')) return Format::kml;
  return looks_like_wkt(text) ? Format::wkt : Format::csv;
}

bool fits_degrees(const Ring& points) {
  return std::all_of(points.begin(), points.end(),
                     [](Point p) { return std::abs(p.x) <= 360 && std::abs(p.y) <= 360; });
}

// Decides what a CRS name means without a database of them. EPSG keeps most geographic systems
// between 4000 and 4999, along with a few projections, which their large numbers give away.
void settle_crs(Contents& contents) {
  Source& source = contents.source;
  if (source.crs_name.empty()) return;
  const std::string name = lower(source.crs_name);
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  const bool epsg = name.find("epsg") != std::string::npos && digits < name.size();
  const double code = epsg ? to_number(name.substr(digits)).value_or(0) : 0;
  if (epsg) source.crs_name = fmt::format("EPSG:{}", code);

  constexpr std::array later_geographic = {6318, 6319, 6668, 6706, 7843, 7844, 9057};
  const bool geographic = (code >= 4000 && code < 5000) ||
                          std::count(later_geographic.begin(), later_geographic.end(), code) > 0;
  const Ring& sample =
      contents.features.empty() ? contents.points : contents.features[0].parts[0].outer;
  const auto named = [&](std::string_view end) { return name.ends_with(end); };
  if (code == 4326 || named("crs84") || named("crs84h") || named("crs:84") || named("crs83") ||
      name == "wgs84" || name == "wgs 84" || (geographic && fits_degrees(sample))) {
    source.crs = Crs::lonlat;
    return;
  }
  source.crs = Crs::planar;
  if (fits_degrees(sample)) {
    source.notes.push_back(
        fmt::format("{} is taken to be a projection; if the numbers are degrees, use --crs lonlat",
                    quoted(source.crs_name)));
  } else if (code == 3857 || code == 900913) {
    source.notes.emplace_back(
        "lengths in Web Mercator are not metres on the ground; "
        "for those, convert the file with ogr2ogr -t_srs EPSG:4326");
  }
}

bool is_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char c) { return (c & 0x80) == 0; });
}

void run_reader(Contents& contents) {
  switch (contents.source.format) {
    case Format::wkt:
      read_wkt(contents);
      break;
    case Format::json:
    case Format::geojson:
      read_json(contents);
      break;
    case Format::kml:
      read_kml(contents);
      break;
    case Format::csv:
      read_csv(contents);
      break;
    case Format::text:
    case Format::svg:
      throw InputError("only WKT, JSON, GeoJSON, KML and CSV can be read");
  }
}

// The result's `text` is no longer valid.
Contents read(std::string_view bytes, Wanted wanted, const ReadOptions& options) {
  if (bytes.size() > max_file_size) {
    throw InputError(
        InputError::Kind::limit,
        fmt::format("the file is larger than the limit of {} MB", max_file_size >> 20));
  }
  refuse_foreign(bytes);
  const Decoded decoded(bytes);
  const std::string_view text = trim(decoded.text());
  if (text.empty()) throw InputError(InputError::Kind::empty, "the file is empty");
  if (const std::size_t zero = decoded.text().find('\0'); zero != std::string_view::npos) {
    throw InputError(fmt::format(
        "line {}: a zero byte; this looks like a binary file, not WKT, GeoJSON, KML or CSV",
        line_at(decoded.text(), zero)));
  }

  Contents contents(decoded.text(), wanted, options.prefer);
  contents.source.format = options.format ? *options.format : format_of(text);
  try {
    run_reader(contents);
  } catch (const InputError& error) {
    if (!decoded.guessed()) throw;
    throw InputError(error.cause() + " (the file is not UTF-8; saving it as UTF-8 may help)");
  }
  if (contents.features.empty() && contents.points.empty()) {
    throw InputError(
        fmt::format("the file holds no {} (polygons: {}, lines: {}, points: {})",
                    wanted == Wanted::outlines ? "polygon, or only empty ones" : "points",
                    contents.polygon_count, contents.line_count, contents.point_count));
  }
  settle_crs(contents);
  if (decoded.guessed() &&
      (!std::all_of(contents.names.begin(), contents.names.end(), is_ascii) ||
       std::any_of(contents.features.begin(), contents.features.end(),
                   [](const Feature& feature) { return !is_ascii(feature.name); }))) {
    contents.source.notes.emplace_back(
        "the file is not UTF-8, so its names are read as Windows-1252; "
        "if they look wrong, save it as UTF-8");
  }
  return contents;
}

}  // namespace

std::string convert_it(std::string_view kind, std::string_view source) {
  return fmt::format(
      "this is {}; convert it with: ogr2ogr -f GeoJSON -t_srs EPSG:4326 out.geojson {}", kind,
      source);
}

}  // namespace io

Outlines read_outlines(std::string_view bytes, const ReadOptions& options) {
  io::Contents contents = io::read(bytes, io::Wanted::outlines, options);
  return {std::move(contents.source), std::move(contents.features)};
}

Layout read_layout(std::string_view bytes, const ReadOptions& options) {
  io::Contents contents = io::read(bytes, io::Wanted::points, options);
  if (!contents.names.empty()) contents.names.resize(contents.points.size());
  return {std::move(contents.source), std::move(contents.points), std::move(contents.names),
          contents.radius, contents.link_ratio};
}

}  // namespace cdcp
