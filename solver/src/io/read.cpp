// Tells formats apart by content, and turns what a reader found into outlines or a layout.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/readers.hpp"
#include "text/text.hpp"

namespace cdcp {
namespace io {
namespace {

using namespace std::string_view_literals;

void refuse_foreign(std::string_view bytes) {
  const bool zip = bytes.starts_with("PK\3\4");
  if ((zip && bytes.find("xl/workbook") != std::string_view::npos) ||
      (zip && bytes.find("opendocument.spreadsheet") != std::string_view::npos) ||
      bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError("this is a spreadsheet; save it as CSV");
  }
  if (bytes.starts_with("\x1F\x8B")) throw InputError("this is compressed; unpack it with gunzip");
}

// The usual extension of a binary format that GDAL reads, or nothing.
std::string_view binary_extension(std::string_view bytes) {
  if (bytes.starts_with("\0\0\x27\x0A"sv)) return "shp";
  if (bytes.starts_with("SQLite format 3")) return "gpkg";
  if (bytes.starts_with("fgb\3")) return "fgb";
  if (!bytes.starts_with("PK\3\4")) return {};
  return bytes.find(".kml") != std::string_view::npos ? "kmz" : "zip";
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
  if (looks_like_wkt(text)) return Format::wkt;
  if (text.starts_with('<')) return Format::kml;
  return looks_like_poly(text) ? Format::poly : Format::csv;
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
    case Format::poly:
      read_poly(contents);
      break;
    case Format::gdal:
    case Format::text:
    case Format::svg:
    case Format::nearest:
      throw InputError("only WKT, JSON, GeoJSON, KML, CSV and .poly can be asked for by name");
  }
}

// `table` was made from the file's own text.
Contents read_table(const std::string& table, const Contents& file, std::string_view format) {
  Contents contents(table, file.wanted, file.options);
  contents.allow_for(file.text.size());
  contents.lists_records = file.source.format == Format::geojson;
  contents.source = {
      .format = Format::csv, .crs_name = file.source.crs_name, .notes = file.source.notes};
  contents.source.reading.format = format;
  read_csv(contents);
  contents.settle();
  return contents;
}

std::string_view title_of(Format format) {
  constexpr std::array titles = {"text", "JSON", "GeoJSON", "CSV", "KML",
                                 "SVG",  "WKT",  ".poly",   ""};
  return titles.at(static_cast<std::size_t>(format));
}

Contents read_text(std::string_view bytes, Wanted wanted, const ReadOptions& options) {
  const Decoded decoded(bytes);
  const std::string_view text = trim(decoded.text());
  if (text.empty()) throw InputError(InputError::Kind::empty, "the file is empty");
  if (const std::size_t zero = decoded.text().find('\0'); zero != std::string_view::npos) {
    throw InputError(fmt::format(
        "line {}: a zero byte; this looks like a binary file, not WKT, GeoJSON, KML or CSV",
        line_at(decoded.text(), zero)));
  }

  Contents contents(decoded.text(), wanted, options);
  contents.source.format = options.format ? *options.format : format_of(text);
  try {
    if (const auto plain =
            contents.source.format == Format::csv ? as_plain_table(decoded.text()) : std::nullopt) {
      if (plain->lists_points && wanted != Wanted::points && !options.settings.as &&
          wanted != Wanted::everything)
        throw InputError(InputError::Kind::empty,
                         "the file lists points; to join them, add as=area or as=lines");
      return read_table(plain->text, contents, plain->format);
    }
    run_reader(contents);
    contents.source.reading.format = title_of(contents.source.format);
    // A geocoder's reply holds a place both as an outline and as a record.
    if (contents.source.format == Format::geojson &&
        (wanted == Wanted::points ? contents.point_count : contents.shape_count()) == 0) {
      const std::string table = records_as_table(contents);
      if (!table.empty()) return read_table(table, contents, "JSON records");
    }
  } catch (const InputError& error) {
    if (!decoded.guessed()) throw;
    throw error.saying(error.cause() + " (the file is not UTF-8; saving it as UTF-8 may help)");
  }
  contents.settle();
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

Contents read_layers(std::string_view bytes, Wanted wanted, const ReadOptions& options) {
  if (bytes.size() > max_file_size) {
    throw InputError(
        InputError::Kind::limit,
        fmt::format("the file is larger than the limit of {} MB", max_file_size >> 20));
  }
  refuse_foreign(bytes);
  std::string_view extension = binary_extension(bytes);
  try {
    if (extension.empty()) return read_text(bytes, wanted, options);
  } catch (const ForGdal& found) {
    extension = found.extension;
  }
  Contents contents({}, wanted, options);
  contents.source.format = Format::gdal;
  read_with_gdal(bytes, extension, contents);
  return contents;
}

std::string convert_it(std::string_view kind, std::string_view source) {
  return fmt::format(
      "this is {}; convert it with: ogr2ogr -f GeoJSON -t_srs EPSG:4326 out.geojson {}", kind,
      source);
}

}  // namespace io

Shapes read_shapes(std::string_view bytes, Wanted wanted, const ReadOptions& options) {
  const FileSettings& settings = options.settings;
  if (settings.x.empty() != settings.y.empty() ||
      (!settings.x.empty() && !settings.geometry.empty()))
    throw InputError(InputError::Kind::argument, "give either both x= and y=, or geometry=");
  for (const std::string& where : settings.where) io::condition_of(where);
  if (wanted == Wanted::everything) wanted = settings.as.value_or(wanted);
  if (settings.as.value_or(wanted) != wanted) {
    constexpr std::array needs = {"area", "points", "lines"};
    throw InputError(
        InputError::Kind::argument,
        fmt::format("as= can only be {} here", needs.at(static_cast<std::size_t>(wanted))));
  }
  io::Contents contents = io::read_layers(bytes, wanted, options);
  contents.finish();
  return std::move(static_cast<Shapes&>(contents));
}

Outlines read_outlines(std::string_view bytes, const ReadOptions& options) {
  Shapes shapes = read_shapes(bytes, Wanted::outlines, options);
  return {std::move(shapes.source), std::move(shapes.features)};
}

Layout read_layout(std::string_view bytes, const ReadOptions& options) {
  Shapes shapes = read_shapes(bytes, Wanted::points, options);
  return {std::move(shapes.source), std::move(shapes.points), std::move(shapes.names),
          shapes.radius, shapes.link_ratio};
}

}  // namespace cdcp
