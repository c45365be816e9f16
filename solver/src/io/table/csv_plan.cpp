#include "io/table/csv_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/table/angles.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

constexpr std::size_t head_rows = 100;
// Commas come late because they also serve as decimal marks.
constexpr std::string_view separators = "\t;|, ";
constexpr std::string_view header_advice =
    "name the columns x and y, lon and lat, or easting and northing";

// The first rows, split at one of the separators.
struct Head {
  char separator;
  std::vector<Row> rows = {};
};

std::string_view from(const Contents& contents, const char* start) {
  return contents.text.substr(static_cast<std::size_t>(start - contents.text.data()));
}

bool is_angle(std::string_view cell) {
  const std::optional<Angle> angle = to_angle(cell);
  return angle && angle->is_marked;
}

std::size_t count_numbers(const Row& row) {
  return static_cast<std::size_t>(
      std::count_if(row.cells.begin(), row.cells.end(),
                    [](std::string_view cell) { return is_number(cell) || is_angle(cell); }));
}

bool is_geometry(std::string_view cell) {
  return (cell.ends_with(')') && looks_like_wkt(cell)) || looks_like_hex_wkb(cell) ||
         looks_like_json_geometry(cell);
}

// Whether the column has more to it than points.
bool has_outlines(const TablePlan& plan, std::size_t column) {
  constexpr std::size_t longest_wkb_point = 84;
  Rows rows(plan.body, plan.separator);
  Row row;
  for (std::size_t i = 0; i < 10 * head_rows && rows.next(row); ++i) {
    const std::string_view cell = row.cell(column);
    const std::string text = lower(cell);
    if (looks_like_hex_wkb(cell) ? cell.size() > longest_wkb_point
                                 : text.find("polygon") != std::string::npos ||
                                       text.find("linestring") != std::string::npos) {
      return true;
    }
  }
  return false;
}

// Of several, the one that holds what is wanted, and then the one with the most usual name.
std::size_t best_geometry(const Contents& contents, const TablePlan& plan,
                          const std::vector<std::size_t>& columns) {
  if (columns.size() == 1) return columns[0];
  const auto rank = [&](std::size_t column) {
    const std::string name = lower(plan.title(column));
    const int by_name = name == "wkt"                                                  ? 2
                        : lists(" geometry geom the_geom shape .geo ", name)           ? 1
                        : mentions(name, " bbox box bounds envelope extent centroid ") ? -1
                                                                                       : 0;
    return std::pair(has_outlines(plan, column) == (contents.wanted != Wanted::points), by_name);
  };
  return *std::max_element(columns.begin(), columns.end(),
                           [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); });
}

struct GeometryPlan {
  TablePlan plan;
  std::size_t columns;
};

std::optional<GeometryPlan> plan_geometry(const Contents& contents, const Head& head) {
  constexpr std::size_t most_columns = 8;
  const Row* first = nullptr;
  std::vector<std::size_t> columns;
  for (const Row& row : head.rows) {
    for (std::size_t column = 0; column < row.cells.size() && row.fault.empty(); ++column) {
      if (columns.size() == most_columns ||
          std::count(columns.begin(), columns.end(), column) > 0 || !is_geometry(row.cells[column]))
        continue;
      columns.push_back(column);
      if (first == nullptr) first = &row;
    }
  }
  if (first == nullptr) return std::nullopt;
  TablePlan plan{.separator = head.separator,
                 .body = from(contents, first->line.data()),
                 .width = first->cells.size()};
  // Rows without a geometry may come between the header and the first that has one.
  for (const Row* row = first; row != head.rows.data() && !plan.header;) {
    const std::string_view above = (--row)->cell(columns[0]);
    if (is_missing(above) || lower(above).ends_with(" empty") ||
        (row->is_comment() && row != head.rows.data()))
      continue;
    plan.header = *row;
    plan.body = from(contents, row->end());
  }
  plan.geometry = best_geometry(contents, plan, columns);
  return GeometryPlan{plan, columns.size()};
}

// A title may mention x and y too, so the header is the last such row before the numbers.
std::optional<TablePlan> plan_named(const Contents& contents, const Head& head) {
  std::optional<TablePlan> plan;
  for (const Row& row : head.rows) {
    if (plan && (plan->axes.is_coordinate(row.cell(plan->axes.x)) ||
                 plan->axes.is_coordinate(row.cell(plan->axes.y))))
      break;
    const std::vector<Axes> found = axes_named(row);
    if (found.empty() || !row.fault.empty() || (head.separator == ' ' && found[0].loose)) continue;
    // In "52.2,N,10.4,E" the letters are hemispheres.
    if (count_numbers(row) >= 2 && hemisphere_named(row.cell(found[0].x)) != 0) continue;
    const bool skip_lonlat =
        contents.prefer == Crs::planar && found.size() > 1 && found[0].kind == Axes::lonlat;
    plan = TablePlan{.separator = head.separator,
                     .header = row,
                     .body = from(contents, row.end()),
                     .width = row.cells.size(),
                     .axes = found[skip_lonlat ? 1 : 0]};
  }
  return plan;
}

bool has_data(const TablePlan& plan) { return plan.first_point(10 * head_rows).has_value(); }

// Both coordinates in one cell, under a name for that or in the first row of all.
std::optional<TablePlan> plan_paired(const Contents& contents, const Head& head, bool has_header) {
  constexpr std::size_t most_tries = 20;
  std::size_t tries = 0;
  for (const Row& row : head.rows) {
    if (row.is_comment() || !row.fault.empty()) continue;
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      TablePlan plan{.separator = head.separator,
                     .body = contents.text,
                     .width = row.cells.size(),
                     .axes = {column, column}};
      if (!has_header) {
        if (plan.axes.has_point(row)) return plan;
      } else if (const std::optional<Axes> axes = axes_in_one_cell(row.cells[column], column);
                 axes && ++tries < most_tries) {
        plan.header = row;
        plan.body = from(contents, row.end());
        plan.axes = *axes;
        if (has_data(plan)) return plan;
      }
    }
    if (!has_header) break;
  }
  return std::nullopt;
}

std::optional<TablePlan> widest_paired(const Contents& contents, const std::vector<Head>& heads) {
  std::optional<TablePlan> widest;
  for (const Head& head : heads) {
    if (head.separator == ' ') continue;
    const std::optional<TablePlan> plan = plan_paired(contents, head, true);
    if (plan && (!widest || plan->width > widest->width)) widest = plan;
  }
  return widest;
}

// Under any other name, both halves must have decimal points, or "1,5" would pass for a pair.
std::optional<TablePlan> plan_paired_loosely(const Contents& contents, const Head& head) {
  if (head.rows.size() < 2 || !head.rows[0].fault.empty()) return std::nullopt;
  const Row& header = head.rows[0];
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    const Axes axes = {
        .x = column, .y = column, .kind = Axes::lonlat, .y_first = true, .order_is_assumed = true};
    const auto [x, y] = axes.cells_of(head.rows[1]);
    const auto is_sure = [](std::string_view half) {
      return is_angle(half) || half.find('.') != std::string_view::npos;
    };
    if (!axes.has_point(head.rows[1]) || !is_sure(x) || !is_sure(y)) continue;
    return TablePlan{.separator = head.separator,
                     .header = header,
                     .body = from(contents, header.end()),
                     .width = header.cells.size(),
                     .axes = axes};
  }
  return std::nullopt;
}

void explain_named(Contents& contents, const TablePlan& plan) {
  const Row& header = *plan.header;
  const std::string pair =
      fmt::format("{} and {}", quoted(header.cell(plan.axes.x)), quoted(header.cell(plan.axes.y)));
  if (plan.axes.repeated) {
    contents.fail(header.line.data(),
                  fmt::format("more than one column could be {}; rename the others", pair));
  }
  const std::vector<Axes> all = axes_named(header);
  const bool has_other = all.size() > 1 && !mentions(header.cell(all[1].x), " w west ");
  if (plan.axes.loose || has_other) {
    contents.source.notes.push_back(fmt::format("coordinates are read from the columns {}", pair));
  }
}

// Two columns of numbers are x and y. Of three, one must be plainly an index or a height.
Axes unnamed_axes(Contents& contents, const TablePlan& plan, const Row& first) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < first.cells.size(); ++column) {
    if (is_number(first.cells[column])) columns.push_back(column);
  }
  std::vector<std::size_t> angles;
  for (std::size_t column = 0; column < first.cells.size(); ++column) {
    const std::string_view next = first.cell(column + 1);
    const bool has_hemisphere = is_number(first.cells[column]) && hemisphere_named(next) != 0;
    if (has_hemisphere || is_angle(first.cells[column])) angles.push_back(column);
  }
  if (angles.size() == 2 && (columns.size() <= 3 || is_angle(first.cell(angles[0]))))
    return {angles[0], angles[1]};
  if (columns.size() == 2) return {columns[0], columns[1]};
  if (columns.size() < 2) {
    contents.fail(first.line.data(),
                  fmt::format("cannot tell which columns are coordinates; {}", header_advice));
  }
  bool counts = true;
  bool has_fractions = false;
  bool level = true;
  double index = first.cell(columns[0]) == "0" ? 0 : 1;
  Rows rows(plan.body, plan.separator);
  for (Row row; rows.next(row); ++index) {
    counts = counts && to_number(row.cell(columns[0])) == index;
    has_fractions = has_fractions || row.cell(columns[0]).find_first_of(".,") != std::string::npos;
    level = level && row.cell(columns[2]) == first.cell(columns[2]);
  }
  if (columns.size() > 3 || !(counts || has_fractions || level)) {
    contents.fail(first.line.data(),
                  fmt::format("{} columns of numbers and no header; {}, and with decimal commas "
                              "put semicolons between columns",
                              columns.size(), header_advice));
  }
  const std::size_t x = counts && !level ? 1 : 0;
  contents.source.notes.push_back(
      fmt::format("there is no header, so columns {} and {} are read as x and y", columns[x] + 1,
                  columns[x + 1] + 1));
  return {columns[x], columns[x + 1]};
}

TablePlan plan_unnamed(Contents& contents, const std::vector<Head>& heads) {
  const Head* best = nullptr;
  const Row* first = nullptr;
  const auto rank = [](const Row& row) {
    return std::pair(row.line.data(), row.width() - count_numbers(row));
  };
  for (const Head& head : heads) {
    const auto row = std::find_if(head.rows.begin(), head.rows.end(), [&](const Row& candidate) {
      // Blanks also split the words of a title, so there every cell must be a number.
      const std::size_t least = head.separator == ' ' ? candidate.width() : 0;
      return !candidate.is_comment() && count_numbers(candidate) >= std::max<std::size_t>(least, 2);
    });
    if (row != head.rows.end() && (first == nullptr || rank(*row) < rank(*first))) {
      best = &head;
      first = &*row;
    }
  }
  if (first == nullptr) {
    for (const Head& head : heads) {
      if (const std::optional<TablePlan> plan = plan_paired(contents, head, false)) return *plan;
    }
    for (const Head& head : heads) {
      if (const std::optional<TablePlan> plan = plan_paired_loosely(contents, head)) return *plan;
    }
    const std::string_view text = trim(contents.text);
    contents.fail(
        text.data(),
        fmt::format("this is not WKT, GeoJSON, KML or a table with two columns of decimal "
                    "coordinates; it starts with {}",
                    quoted(text.substr(0, text.find_first_of("\r\n")))));
  }
  for (const Row* above = best->rows.data(); above != first; ++above) {
    if (above->is_comment()) continue;
    const bool as_wide = above->width() == first->width();
    if (count_numbers(*above) > 0 && (as_wide || above->width() == 1)) {
      contents.fail(above->line.data(), fmt::format("{} is neither a header nor a pair of numbers",
                                                    quoted(above->line)));
    }
    if (as_wide && above + 1 == first) {
      contents.fail(above->line.data(),
                    fmt::format("cannot tell the coordinates from the header {}; {}",
                                quoted(above->line), header_advice));
    }
  }
  TablePlan plan;
  plan.separator = best->separator;
  plan.body = from(contents, first->line.data());
  plan.width = first->cells.size();
  plan.axes = unnamed_axes(contents, plan, *first);
  return plan;
}

}  // namespace

bool looks_like_json_geometry(std::string_view cell) {
  return cell.starts_with('{') && cell.ends_with('}') &&
         cell.find("type") != std::string_view::npos &&
         cell.find("coordinates") != std::string_view::npos;
}

std::optional<std::size_t> TablePlan::column_named(
    std::initializer_list<std::string_view> names) const {
  for (const std::string_view name : names) {
    for (std::size_t column = 0; header && column < header->cells.size(); ++column) {
      std::string title = lower(header->cells[column]);
      std::erase_if(title, [](char c) { return c == '(' || c == ')'; });
      std::replace(title.begin(), title.end(), ' ', '_');
      if (title == name) return column;
    }
  }
  return std::nullopt;
}

std::optional<Row> TablePlan::first_point(std::size_t most_rows) const {
  Rows rows(body, separator);
  Row row;
  for (std::size_t i = 0; i < most_rows && rows.next(row); ++i) {
    if (axes.has_point(row)) return row;
  }
  return std::nullopt;
}

TablePlan plan_table(Contents& contents) {
  std::vector<Head> heads;
  for (const char separator : separators) {
    Head& head = heads.emplace_back(Head{separator});
    Rows rows(contents.text, separator);
    for (Row row; head.rows.size() < head_rows && rows.next(row);) head.rows.push_back(row);
  }
  std::optional<GeometryPlan> geometry;
  std::optional<TablePlan> named;
  for (const Head& head : heads) {
    const std::optional<TablePlan> plan = plan_named(contents, head);
    if (plan && (!named || (!has_data(*named) && has_data(*plan)))) named = plan;
    if (head.separator == ' ') continue;
    const std::optional<GeometryPlan> found = plan_geometry(contents, head);
    if (found && (!geometry || found->plan.width > geometry->plan.width)) geometry = found;
  }
  std::vector<std::string>& notes = contents.source.notes;
  if (geometry) {
    const TablePlan& plan = geometry->plan;
    const std::string title =
        plan.header ? quoted(plan.title(*plan.geometry)) : std::to_string(*plan.geometry + 1);
    // Beside polygons, columns of x and y hold a label's place, not an outline.
    if (!named || (contents.wanted != Wanted::points && has_outlines(plan, *plan.geometry))) {
      if (named || geometry->columns > 1)
        notes.push_back(fmt::format("the geometry is read from the column {}", title));
      return plan;
    }
    notes.push_back(fmt::format(
        "the geometry in the column {} is skipped for the columns of coordinates", title));
  }
  // Blanks also split the name "Lat, Lon".
  if (const bool lacks_data = !named || !has_data(*named); lacks_data || named->separator == ' ') {
    const std::optional<TablePlan> paired = widest_paired(contents, heads);
    if (paired && (lacks_data || paired->width > 1)) return *paired;
  }
  if (!named) return plan_unnamed(contents, heads);
  explain_named(contents, *named);
  return *named;
}

}  // namespace cdcp::io
