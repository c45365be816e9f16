#include "job/reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gis/systems.hpp"
#include "io/write/sites.hpp"
#include "job/files.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace cdcp::job {
namespace {

// Another program has saved a plan of ours if its points have a radius, and each a status of ours.
void find_statuses(Shapes& shapes) {
  if (shapes.source.is_answer) return;
  shapes.statuses.clear();
  const std::vector<std::string>& header = shapes.source.reading.header;
  const auto column = [&](std::string_view names) {
    return std::find_if(header.begin(), header.end(), [&](const std::string& title) {
      return io::lists(names, io::lower(title));
    });
  };
  if (column(" status ") == header.end() || column(" radius radius_m ") == header.end()) return;
  std::vector<SiteStatus> statuses;
  for (const Record& record : shapes.records) {
    const auto status = io::status_named(
        cell_of(record, static_cast<std::size_t>(column(" status ") - header.begin())));
    if (!status) return;
    statuses.push_back(*status);
  }
  shapes.statuses = std::move(statuses);
}

Shapes settled(Shapes shapes, const Input& input, const Told& told, Notes& notes) {
  Source& source = shapes.source;
  source.reading.path = input.path;
  source.reading.system_from = !source.crs_name.empty() || source.is_answer ? "file"
                               : !source.crs                                ? ""
                               : source.format == Format::csv               ? "columns"
                                                                            : "format";
  if (told.crs) {
    if (told.latitude_first && !has_sure_order(source)) swap_axes(shapes, input.path, notes);
    obey(told, source);
    source.reading.system_from = "setting";
  }
  find_statuses(shapes);
  if (!source.is_answer && !shapes.statuses.empty())
    notes.push_back(
        about(input.path,
              "this is read as a plan of ours, whose column status says which sites are new"));
  return shapes;
}

}  // namespace

std::string_view cell_of(const Record& record, std::size_t column) {
  std::string_view rest = record.cells;
  for (; column > 0; --column) rest.remove_prefix(std::min(rest.find('\t'), rest.size() - 1) + 1);
  return rest.substr(0, rest.find('\t'));
}

void swap_axes(Shapes& shapes, const std::string& path, Notes& notes) {
  for_each_list(shapes, [](Ring& points) {
    for (Point& point : points) std::swap(point.x, point.y);
  });
  if (shapes.source.crs == Crs::lonlat)
    notes.push_back(
        about(path, "the latitude is read first, as --crs says, though the format has it second"));
}

bool has_sure_order(const Source& source) {
  return source.is_answer || (source.format == Format::csv && source.crs == Crs::lonlat);
}

void name_system(Source& source, const std::string& name) {
  const std::optional<gis::System> system = gis::find_system(name);
  if (!system) {
    throw InputError(
        InputError::Kind::system,
        fmt::format("{} {}; use --crs planar or --crs lonlat", gis::title_of(name),
                    has_gdal() ? "is not a known system" : "cannot be looked up without GDAL"));
  }
  const std::optional<double> in_header =
      source.crs_name.empty() ? io::metres_in(source.unit) : std::nullopt;
  const std::string unit = system->crs == Crs::planar ? io::unit_of(system->metres) : "";
  // Headers do not tell the two feet apart.
  if (in_header && (unit.empty() || std::abs(*in_header / system->metres - 1) > 1e-5)) {
    throw InputError(InputError::Kind::system,
                     fmt::format("the header says {}, but {} is in {}; correct one", source.unit,
                                 gis::title_of(name), unit.empty() ? "degrees" : unit));
  }
  source.crs = system->crs;
  source.crs_name = system->name;
  source.unit = unit;
}

void obey(const Told& told, Source& source) {
  if (!told.system.empty()) return name_system(source, told.system);
  if (source.crs != told.crs && (source.crs || !source.crs_name.empty()))
    source.crs_name = source.unit = std::string();
  source.crs = told.crs;
}

Told told_by(const std::string& crs, std::string_view flag) {
  const std::string word = io::lower(crs);
  if (word.empty()) return {};
  if (word == "planar") return {Crs::planar};
  if (word == "lonlat" || word == "latlon")
    return {.crs = Crs::lonlat, .latitude_first = word == "latlon"};
  const std::string name = gis::code_in(crs);
  const std::optional<gis::System> system = gis::find_system(name);
  if (system) return {system->crs, system->name};
  if (gis::is_code(name)) {
    throw InputError(
        InputError::Kind::system,
        fmt::format("{}{} {}", flag, name,
                    has_gdal() ? "is not a known system; check the code"
                               : "cannot be looked up without GDAL; use planar or lonlat"));
  }
  throw InputError(
      InputError::Kind::argument,
      fmt::format("{} must be planar, lonlat, latlon or a code such as EPSG:32633, not {}",
                  io::trim(flag), io::quoted(crs)));
}

Shapes read_input(const Input& input, Wanted wanted, const Expected& expected, Notes& notes,
                  const std::string* bytes) {
  try {
    const Told told = told_by(input.settings.crs, "crs=");
    if (!input.shapes) {
      const auto sidecar = [&](std::string_view extension) {
        return read_sidecar(input.path, extension);
      };
      const std::string read = bytes == nullptr ? read_bytes(input.path) : "";
      Shapes shapes = read_shapes(bytes != nullptr ? *bytes : read, wanted,
                                  {.prefer = told.crs ? told.crs : expected.crs,
                                   .sidecar = sidecar,
                                   .name = shell_word(input.path),
                                   .settings = input.settings,
                                   .assumed_crs = expected.system,
                                   .most_records = expected.records,
                                   .weight = expected.weight});
      for (const std::string& text : shapes.source.notes) notes.push_back(about(input.path, text));
      return settled(std::move(shapes), input, told, notes);
    }
    Shapes shapes = *input.shapes;
    bool has_any = false;
    for_each_list(shapes, [&](const Ring& points) {
      if (points.empty() && &points != &shapes.points)
        throw InputError(InputError::Kind::empty, "a ring or a line has no vertices");
      has_any = has_any || !points.empty();
      for (const Point point : points) {
        if (!std::isfinite(point.x) || !std::isfinite(point.y))
          throw InputError(InputError::Kind::coordinate, "a coordinate is not finite", point);
      }
    });
    std::erase_if(shapes.features, [](const Feature& feature) { return feature.parts.empty(); });
    const bool has_wanted = wanted == Wanted::outlines ? !shapes.features.empty()
                            : wanted == Wanted::points ? !shapes.points.empty()
                            : wanted == Wanted::lines  ? !shapes.lines.empty()
                                                       : has_any;
    if (!has_wanted)
      throw InputError(InputError::Kind::empty, "there is no geometry of the kind that is needed");
    if (!shapes.source.crs_name.empty())
      name_system(shapes.source, gis::code_in(shapes.source.crs_name));
    shapes.records.resize(std::min(shapes.records.size(), shapes.points.size()));
    return settled(std::move(shapes), input, told, notes);
  } catch (const InputError& error) {
    throw about(input.path, error);
  }
}

}  // namespace cdcp::job
