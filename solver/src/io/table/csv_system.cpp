#include "io/table/csv_system.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "gis/systems.hpp"
#include "io/table/angles.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace cdcp::io {
namespace {

// From "Easting (US ft)" or "x_km".
std::optional<double> metres_in_title(std::string_view title) {
  const std::vector<Word> words = words_of(title);
  for (std::size_t first = 1; first < words.size(); ++first) {
    std::string unit;
    for (std::size_t i = first; i < words.size(); ++i) unit += words[i].text;
    if (const std::optional<double> metres = metres_in(unit)) return metres;
  }
  return std::nullopt;
}

}  // namespace

TableSystem::TableSystem(Contents& contents, const TablePlan& plan, bool in_degrees)
    : contents_(contents), plan_(plan) {
  if (in_degrees) contents.source.crs = Crs::lonlat;
  if (plan.axes.kind == Axes::projected) contents.source.crs = Crs::planar;
  // Beside both kinds of coordinates, a code is that of the projected ones.
  if (!in_degrees || !plan.header || axes_named(*plan.header).size() < 2) {
    code_column_ = plan.column_named({"system", "epsg", "epsg_code", "srid", "crs", "srs"});
  }
  if (const std::optional<std::size_t> datum =
          plan.column_named({"datum", "geodetic_datum", "geodeticdatum"});
      datum && !code_column_) {
    code_column_ = datum;
  }
  if (in_degrees || plan.geometry) return;
  read_unit();
  for (std::size_t column = 0; column < plan.width; ++column) {
    if (mentions(plan.title(column), " hemisphere hem hemi band letter ns ")) {
      hemisphere_column_ = column;
    } else if (mentions(plan.title(column), " zone utmzone huso fuseau ") ||
               lower(plan.title(column)) == "utm") {
      if (column != plan.axes.x && column != plan.axes.y) zone_column_ = column;
    }
  }
}

void TableSystem::read_unit() {
  Row below;
  if (!Rows(plan_.body, plan_.separator).next(below)) return;
  std::array<std::optional<double>, 2> metres;
  for (const std::size_t i : {0, 1}) {
    const std::size_t column = i == 0 ? plan_.axes.x : plan_.axes.y;
    metres[i] = metres_in_title(fmt::format(
        "{} {}", plan_.title(column), is_number(below.cell(column)) ? "" : below.cell(column)));
  }
  if (metres[0] && metres[1] && metres[0] != metres[1]) {
    contents_.fail(plan_.header->line.data(),
                   "the two coordinates have different units; convert one");
  }
  if (metres[0] || metres[1]) contents_.source.unit = unit_of(metres[0] ? *metres[0] : *metres[1]);
}

void TableSystem::see(const Row& row, Point point) {
  const std::string_view code = code_column_ ? row.cell(*code_column_) : "";
  if (!code.empty() && code != last_code_) {
    last_code_ = code;
    const bool is_bare = std::all_of(code.begin(), code.end(), is_digit) &&
                         lower(plan_.title(*code_column_)) != "system";
    const std::string name =
        gis::code_in(is_bare ? fmt::format("EPSG:{}", code) : std::string(code));
    if (mentions(plan_.title(*code_column_), " datum geodeticdatum ") &&
        contents_.source.crs != Crs::lonlat && gis::is_wgs84(name)) {
      code_column_ = std::nullopt;  // the datum of a projection, which its zone will assume
    } else if ((gis::is_code(name) && name != "EPSG:0") || gis::is_wgs84(name) ||
               (contents_.source.is_answer && name == gis::custom_system)) {
      contents_.name_system(name, row.line.data());
    } else if (lower(plan_.title(*code_column_)) != "system") {
      contents_.tally("a system that is no EPSG code is ignored, so name it with --crs; cases",
                      code);
    }
  }
  if (zone_column_ && (zone_ != 0 || contents_.source.crs_name.empty())) see_zone(row, point);
}

// "32U", "32 N", "33 south" or "32". S is a band in the north, and also short for south.
void TableSystem::see_zone(const Row& row, Point point) {
  const std::string_view cell = row.cell(*zone_column_);
  const std::size_t start = std::min(cell.find_first_of("0123456789"), cell.size());
  const std::size_t end = std::min(cell.find_first_not_of("0123456789", start), cell.size());
  const double number = to_number(cell.substr(start, end - start)).value_or(0);
  std::string letter = lower(trim(cell.substr(end)));
  const bool is_utm = number >= 1 && number <= 60 && point.x > 1e5 && point.x < 9e5 &&
                      point.y >= 0 && point.y <= 1e7 &&
                      (letter.size() < 2 || hemisphere_named(letter) != 0);
  if (!is_utm) return;
  if (letter.empty() && hemisphere_column_) {
    letter = lower(row.cell(*hemisphere_column_));
    if (letter == "s" && mentions(plan_.title(*hemisphere_column_), " hemisphere hem hemi ns "))
      letter = "south";
  }
  // Band S runs from 32° to 40° north.
  const bool in_doubt = letter.empty() || (letter == "s" && point.y > 3.54e6 && point.y < 4.44e6);
  const bool south = !in_doubt && (letter < "n" || letter[0] == 's');
  const int zone = static_cast<int>(number) * (south ? -1 : 1);
  if (zone_ != 0 && zone != zone_) {
    contents_.fail(
        row.line.data(),
        fmt::format("the rows are in two UTM zones, {} and {}, which are different grids; "
                    "give them all in one zone, or as longitude and latitude",
                    quoted(first_zone_), quoted(cell)));
  }
  if (std::exchange(zone_, zone) != 0) return;
  first_zone_ = cell;
  const int north_code = 32600 + std::abs(zone);
  if (in_doubt) {
    contents_.source.crs = Crs::planar;
    contents_.source.unit = unit_of(1);
    contents_.source.notes.push_back(
        fmt::format("the UTM zone {} leaves the hemisphere open; to place it, add --crs EPSG:{} "
                    "for the north or EPSG:{} for the south",
                    quoted(cell), north_code, north_code + 100));
    return;
  }
  contents_.name_system(fmt::format("EPSG:{}", north_code + (south ? 100 : 0)), row.line.data());
  contents_.source.notes.push_back(
      fmt::format("the zone {} is read as UTM on WGS 84, {}; name any other datum with --crs",
                  quoted(cell), contents_.source.crs_name));
}

}  // namespace cdcp::io
