// Delimited text: a vertex or a point in each row, or a column of WKT.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <utility>

#include "io/csv_plan.hpp"
#include "io/text.hpp"

namespace cdcp::io {
namespace {

constexpr std::size_t most_notes = 10;

std::optional<std::size_t> column_named(const TablePlan& plan,
                                        std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    for (std::size_t column = 0; plan.header && column < plan.header->cells.size(); ++column) {
      if (lower(plan.header->cells[column]) == name) return column;
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> name_column(const TablePlan& plan) {
  return column_named(plan, {"name", "title", "label", "site", "id", "fid"});
}

void read_geometries(Contents& contents, const TablePlan& plan) {
  const std::optional<std::size_t> name = name_column(plan);
  Rows rows(plan.body, plan.separator);
  for (Row row; rows.next(row);) {
    if (!row.fault.empty()) contents.fail(row.line.data(), row.fault);
    if (row.cell(*plan.wkt).empty()) continue;
    read_wkt_cell(row.cell(*plan.wkt), contents);
    contents.end_feature(name ? unescaped(row.cell(*name)) : "");
  }
}

// The first number that can be read only one way decides for the whole table.
char decimal_mark(Contents& contents, const TablePlan& plan) {
  std::string_view doubtful;
  Rows rows(plan.body, plan.separator);
  for (Row row; rows.next(row);) {
    if (!is_number(row.cell(plan.axes.x)) || !is_number(row.cell(plan.axes.y))) continue;
    for (const std::string_view cell : {row.cell(plan.axes.x), row.cell(plan.axes.y)}) {
      const std::optional<double> with_point = cell_number(cell, '.');
      const std::optional<double> with_comma = cell_number(cell, ',');
      if (!with_point || !with_comma) return with_point ? '.' : ',';
      if (doubtful.empty() && std::isfinite(*with_point) && with_point != with_comma)
        doubtful = cell;
    }
  }
  const char mark = doubtful.find(',') == std::string_view::npos ? '.' : ',';
  if (doubtful.empty() || plan.axes.kind == Axes::lonlat) return mark;
  if (plan.separator == ';') {
    contents.source.notes.push_back(fmt::format("{} is read as {}, not as thousands",
                                                quoted(doubtful), *cell_number(doubtful, mark)));
  } else if (mark == ',') {
    contents.fail(doubtful.data(), fmt::format("the comma in {} may mark decimals or thousands; "
                                               "write plain numbers with decimal points",
                                               quoted(doubtful)));
  }
  return mark;
}

bool is_summary(const Row& row) {
  return std::any_of(row.cells.begin(), row.cells.end(), [](std::string_view cell) {
    if (cell.empty() || !is_letter(cell[0])) return false;
    const std::string word = lower(cell.substr(0, cell.find(':')));
    return word == "total" || word == "totals" || word == "grand total" || word == "sum" ||
           word == "average" || word == "mean";
  });
}

// Calls `visit` with every row of data and its point.
template <typename Visit>
void for_each_point(Contents& contents, const TablePlan& plan, Visit visit) {
  const char mark = decimal_mark(contents, plan);
  const auto number = [&](const Row& row, std::size_t column) {
    const std::string_view cell = row.cell(column);
    const std::optional<double> value = cell_number(cell, mark);
    if (value && std::isfinite(*value)) return *value;
    if (cell.empty()) contents.fail(row.line.data(), fmt::format("column {} is empty", column + 1));
    if (!value && is_number(cell)) {
      contents.fail(cell.data(), fmt::format("{} does not use the decimal mark '{}' of the numbers "
                                             "before it",
                                             quoted(cell), mark));
    }
    return contents.coordinate(cell, cell.data());
  };
  const auto refuse = [&](const Row& row) {
    contents.fail(row.line.data(),
                  fmt::format("the row {} has no coordinates in decimal numbers; correct it, or "
                              "start it with #",
                              quoted(row.line)));
  };
  bool has_points = false;
  std::optional<Row> stray;  // the first row without coordinates, which only a footer may be
  bool first = true;
  Rows rows(plan.body, plan.separator);
  for (Row row; rows.next(row);) {
    const std::string_view x = row.cell(plan.axes.x);
    const std::string_view y = row.cell(plan.axes.y);
    const bool numbered =
        row.line.size() > 1 && is_digit(row.line[1]) && is_number(x) && is_number(y);
    if (row.is_comment() && !numbered) continue;
    if (!row.fault.empty()) contents.fail(row.line.data(), row.fault);
    if (is_summary(row)) {
      if (contents.source.notes.size() < most_notes) {
        contents.source.notes.push_back(
            fmt::format("the row {} is left out as a summary", quoted(row.line)));
      }
      continue;
    }
    const bool is_first = std::exchange(first, false);
    if (!is_number(x) && !is_number(y)) {
      const bool units = is_first && std::none_of(row.line.begin(), row.line.end(), is_digit);
      if (!stray && !units) stray = row;
      continue;
    }
    if (stray) refuse(*stray);
    has_points = true;
    if (row.width() > plan.width) {
      contents.fail(row.line.data(),
                    fmt::format("{} columns where {} are expected; with decimal commas, put "
                                "semicolons between columns",
                                row.width(), plan.width));
    }
    visit(row, Point{number(row, plan.axes.x), number(row, plan.axes.y)});
  }
  if (!stray && !has_points) throw InputError("the table has a header but no rows");
  if (!stray) return;
  // A footer is one piece of text. Text under both coordinates is more likely a damaged row.
  if (!has_points || !(stray->cell(plan.axes.x).empty() || stray->cell(plan.axes.y).empty())) {
    refuse(*stray);
  }
  contents.source.notes.push_back(
      fmt::format("the rows from {} on have no coordinates and are left out", quoted(stray->line)));
}

bool is_closed(const Ring& ring) { return ring.size() > 3 && ring.front() == ring.back(); }

// Rings that follow each other would be joined into one without a word.
void refuse_second_ring(const Ring& ring) {
  const auto close = std::find(ring.begin() + std::min<std::ptrdiff_t>(std::ssize(ring), 3),
                               ring.end(), ring.front());
  if (ring.end() - close > 3 && ring.back() != ring.front()) {
    throw InputError(fmt::format(
        "the outline closes at vertex {} and then goes on; for several polygons, add a column "
        "named polygon, or use a column of WKT",
        close - ring.begin() + 1));
  }
}

void read_vertices(Contents& contents, const TablePlan& plan) {
  const std::optional<std::size_t> group =
      column_named(plan, {"polygon", "polygon_id", "feature", "feature_id", "shape_id", "shapeid"});
  const std::optional<std::size_t> part = column_named(plan, {"part", "part_id", "vertex_part"});
  const std::optional<std::size_t> ring_id =
      column_named(plan, {"ring", "ring_id", "vertex_part_ring"});
  const std::optional<std::size_t> name = group ? group : name_column(plan);
  Polygon polygon;
  Ring ring;
  Row last;
  bool one_name = true;
  const auto end_ring = [&](bool ends_part, bool ends_feature) {
    refuse_second_ring(ring);
    contents.add_ring(polygon, std::exchange(ring, {}));
    if (ends_part) contents.add_polygon(std::exchange(polygon, {}));
    if (ends_feature) contents.end_feature(name && one_name ? unescaped(last.cell(*name)) : "");
    one_name = true;
  };
  for_each_point(contents, plan, [&](const Row& row, Point point) {
    // Spreadsheets leave a cell empty to mean "as above".
    const auto changes = [&](std::optional<std::size_t> column) {
      return column && !ring.empty() && !row.cell(*column).empty() &&
             row.cell(*column) != last.cell(*column);
    };
    // Other names may belong to corners, so they start a feature only after a closed ring.
    const bool new_feature = changes(name) && (group || (one_name && is_closed(ring)));
    if (new_feature || changes(part) || changes(ring_id)) {
      end_ring(new_feature || changes(part), new_feature);
    }
    one_name = one_name && !changes(name);
    if (ring.empty()) last = row;
    contents.append(ring, point, row.line.data());
  });
  if (!ring.empty()) end_ring(true, true);
}

}  // namespace

void read_csv(Contents& contents) {
  const TablePlan plan = plan_table(contents);
  if (plan.wkt) return read_geometries(contents, plan);
  if (plan.axes.kind == Axes::lonlat) contents.source.crs = Crs::lonlat;
  if (plan.axes.kind == Axes::projected) contents.source.crs = Crs::planar;
  if (contents.wanted == Wanted::outlines) return read_vertices(contents, plan);
  const std::optional<std::size_t> name = column_named(plan, {"name", "title", "label", "site"});
  for_each_point(contents, plan, [&](const Row& row, Point point) {
    contents.add_point(point);
    contents.end_feature(name ? unescaped(row.cell(*name)) : "");
  });
}

}  // namespace cdcp::io
