// Delimited text: a vertex, a site or a geometry in each row.
#include <fmt/format.h>

#include <cmath>

#include "io/table/csv_points.hpp"
#include "io/table/csv_roles.hpp"
#include "io/table/csv_system.hpp"
#include "io/write/sites.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

// The columns that can say something of a row's feature.
class Attributes {
 public:
  Attributes(const TablePlan& plan, std::optional<std::size_t> name)
      : plan_(plan),
        name_(plan.name ? plan.name : name),
        is_plan_(plan.column_named({"linked_to"}) || plan.column_named({"marker-color"})) {
    for (std::size_t column = 0; column < plan.width; ++column) {
      Properties probe;
      probe.see(plan.title(column), "1");
      if (!probe.range_key.empty() || mentions(plan.title(column), " unit units ") ||
          (!name_ && probe.name_rank > 0))
        columns_.push_back(column);
      has_radius_ = has_radius_ || probe.radius;
    }
  }

  [[nodiscard]] bool has_radius() const { return has_radius_; }

  [[nodiscard]] Properties of(const Row& row, bool with_ranges = true) const {
    Properties properties;
    if (name_) properties.name = text_of(row.cell(*name_));
    for (const std::size_t column : columns_) {
      if (column >= row.cells.size() || !with_ranges) break;
      properties.see(plan_.title(column), unescaped(row.cell(column)));
    }
    if (plan_.name) properties.name = text_of(row.cell(*plan_.name));
    if (plan_.weight) properties.weight = row.cell(*plan_.weight);
    properties.row = row.number;
    return properties;
  }

  // Gives the row to the points that it has just added.
  void record(const Row& row, Contents& contents) const {
    if (!contents.wants_record()) return;
    // A table that was made from JSON has two columns of our own.
    const std::size_t added = contents.lists_records
                                  ? plan_.column_named({"record"}).value_or(SIZE_MAX - 1)
                                  : SIZE_MAX - 1;
    if (contents.records.empty()) contents.source.reading.header = plan_.titles;
    std::string cells;
    for (std::size_t column = 0; column < std::min(row.width(), plan_.width); ++column) {
      if (column > 0) cells += '\t';
      const std::string_view cell = row.cells[column];
      if (column == added || column == added + 1) {
        contents.source.reading.header[column].clear();
      } else if (std::all_of(cell.begin(), cell.end(), [](char c) {
                   return c >= ' ' && c <= '~' && c != '"' && c != '\'';
                 })) {
        cells += cell;
      } else {
        cells += printable(text_of(cell));
      }
    }
    if (contents.points.size() > contents.records.size() + 100) cells.clear();  // as in record()
    while (contents.wants_record()) contents.add_record(row.number, cells);
  }

 private:
  [[nodiscard]] std::string text_of(std::string_view cell) const {
    return is_plan_ ? without_formula_guards(unescaped(cell)) : unescaped(cell);
  }

  const TablePlan& plan_;
  std::optional<std::size_t> name_;
  bool is_plan_;
  std::vector<std::size_t> columns_;
  bool has_radius_ = false;
};

void read_geometries(Contents& contents, const TablePlan& plan) {
  const Attributes attributes(plan,
                              plan.column_named({"name", "title", "label", "site", "id", "fid"}));
  TableSystem system(contents, plan, false);
  Rows rows(plan.body, plan.separator);
  for (Row row; rows.next(row);) {
    const std::string_view cell = row.cell(*plan.geometry);
    if (row.is_comment() && !(row.line.size() > 1 && is_digit(row.line[1]))) {
      if (row.line.find_first_of("({") != std::string_view::npos || looks_like_hex_wkb(cell)) {
        contents.skip("rows that start with # are skipped", row.line);
      }
      continue;
    }
    if (!row.fault.empty()) contents.fail(row.line.data(), row.fault);
    if (!plan.wants(row, contents)) continue;
    if (is_missing(cell)) {
      contents.skip("rows with no geometry are skipped", row.line);
      continue;
    }
    system.see(row, {});
    read_geometry_cell(cell, contents);
    attributes.record(row, contents);
    contents.end_feature(attributes.of(row));
  }
}

// The columns in which our own answers repeat their claims. A row that was added may lack them.
class Claims {
 public:
  Claims(Contents& contents, const TablePlan& plan)
      : contents_(contents),
        radius_(plan.column_named({"radius_m", "radius"})),
        link_ratio_(plan.column_named({"link_ratio"})),
        sides_(plan.column_named({"sides"})),
        unit_(plan.column_named({"unit"})),
        networks_(plan.column_named({"networks"})),
        status_(plan.column_named({"status"})) {
    contents.source.is_answer = radius_ && (link_ratio_ || plan.column_named({"linked_to"}));
    for (const std::string_view key : term_keys) {
      if (const auto column = plan.column_named({column_of_term(key)}))
        terms_.emplace_back(key, *column);
    }
  }

  void see(const Row& row) {
    if (!contents_.source.is_answer) return;
    read(row, radius_, "radius", contents_.radius);
    read(row, link_ratio_, "link ratio", contents_.link_ratio);
    if (unit_ && contents_.source.unit.empty()) contents_.source.unit = printable(row.cell(*unit_));
    if (sides_) state_sides(contents_.source, row.cell(*sides_));
    std::optional<double> networks;
    read(row, networks_, "number of networks", networks);
    if (networks) contents_.claim_networks(*networks, row.line.data());
    for (const auto& [key, column] : terms_) {
      std::string value = without_formula_guards(unescaped(row.cell(column)));
      if (key == "share") std::replace(value.begin(), value.end(), ',', '.');
      contents_.claim_term(key, value, row.line.data());
    }
  }

  [[nodiscard]] SiteStatus status(const Row& row) const {
    return status_ ? status_named(row.cell(*status_)).value_or(SiteStatus::added)
                   : SiteStatus::added;
  }

 private:
  void read(const Row& row, std::optional<std::size_t> column, std::string_view what,
            std::optional<double>& claim) {
    if (!column || row.cell(*column).empty()) return;
    const std::string_view cell = row.cell(*column);
    // We group no thousands, so a lone comma is a decimal mark.
    std::optional<double> value = to_number(cell);
    for (const char mark : {',', '.'}) value = value ? value : cell_number(cell, mark);
    if (!value || !std::isfinite(*value))
      contents_.fail(cell.data(), fmt::format("the {} {} is not a number", what, quoted(cell)));
    if (claim && claim != value)
      contents_.tally(fmt::format("the least {} is taken for all; rows that differ", what),
                      row.line);
    claim = std::min(claim.value_or(*value), *value);
  }

  Contents& contents_;
  std::optional<std::size_t> radius_, link_ratio_, sides_, unit_, networks_, status_;
  std::vector<std::pair<std::string_view, std::size_t>> terms_;
};

// Every row has a radius, and they are no ring that closes, or else too few to be one.
bool lists_circles(const TablePlan& plan, const Attributes& attributes) {
  if (!attributes.has_radius()) return false;
  Rows rows(plan.body, plan.separator);
  std::size_t count = 0;
  bool all = !names_polygons(plan) && !plan.column_named({"linked_to"});
  std::pair<std::string_view, std::string_view> first;
  std::pair<std::string_view, std::string_view> last;
  for (Row row; rows.next(row);) {
    if (!plan.axes.has_point(row)) continue;
    last = plan.axes.cells_of(row);
    if (count++ == 0) first = last;
    all = all && attributes.of(row).radius.value_or(Length{}).value > 0;
  }
  return count < 3 || (all && first != last);
}

void read_segments(Contents& contents, const TablePlan& plan, const Attributes& attributes) {
  Ring starts;
  for_each_point(contents, plan, false, [&](const Row& row, Point point) {
    contents.append(starts, point, row.line.data());
  });
  TablePlan other = plan;
  other.axes = plan.ends.value();
  const std::size_t skipped = contents.source.reading.skipped;
  std::size_t count = 0;
  for_each_point(contents, other, false, [&](const Row& row, Point point) {
    if (count == starts.size()) contents.fail(row.line.data(), "the segment has only one end");
    contents.add_line({starts[count++], point});
    contents.end_feature(attributes.of(row));
  });
  if (count < starts.size()) throw InputError("the last segment has only one end");
  contents.source.reading.skipped = skipped;
}

}  // namespace

void read_geometry_cell(std::string_view cell, Contents& contents) {
  if (cell.starts_with('{')) {
    read_json_cell(cell, contents);
  } else if (is_digit(cell[0]) || cell[0] == '\\') {
    read_wkb_cell(cell, contents);
  } else {
    read_wkt_cell(cell, contents);
  }
}

void read_csv(Contents& contents) {
  const TablePlan plan = plan_table(contents);
  if (plan.geometry) return read_geometries(contents, plan);
  const Attributes attributes(plan, plan.column_named({"name", "title", "label", "site"}));
  if (plan.ends) return read_segments(contents, plan, attributes);
  if (plan.weight && contents.wanted != Wanted::points && contents.wanted != Wanted::everything &&
      !contents.options.settings.as && !names_polygons(plan)) {
    throw InputError(InputError::Kind::empty,
                     "rows that have weights are points; to join them, add as=area or as=lines");
  }
  const bool are_circles = contents.wanted == Wanted::outlines && lists_circles(plan, attributes);
  const bool is_open = contents.wanted == Wanted::everything;
  if (is_open && names_paths(plan) && !names_polygons(plan)) {
    contents.source.notes.emplace_back(
        "the rows are joined into lines, as their columns suggest; for the points alone, add "
        "as=points");
    return read_vertices(contents, plan, true);
  }
  if (contents.wanted != Wanted::points && !are_circles && (!is_open || names_polygons(plan))) {
    if (attributes.has_radius())
      contents.source.notes.emplace_back(
          "the rows are read as vertices, and their radius is ignored");
    return read_vertices(contents, plan, contents.wanted == Wanted::lines);
  }
  Claims claims(contents, plan);
  if (are_circles) contents.source.is_answer = false;
  for_each_point(contents, plan, true, [&](const Row& row, Point point) {
    claims.see(row);
    contents.add_point(point);
    attributes.record(row, contents);
    Properties properties = attributes.of(row, !contents.source.is_answer);
    properties.status = claims.status(row);
    contents.end_feature(properties);
  });
}

}  // namespace cdcp::io
