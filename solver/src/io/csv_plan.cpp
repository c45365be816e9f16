#include "io/csv_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/text.hpp"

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

std::size_t count_numbers(const Row& row) {
  return static_cast<std::size_t>(std::count_if(row.cells.begin(), row.cells.end(), is_number));
}

std::optional<TablePlan> plan_wkt(const Contents& contents, const Head& head) {
  for (std::size_t i = 0; i < head.rows.size(); ++i) {
    const Row& row = head.rows[i];
    const auto cell = std::find_if(row.cells.begin(), row.cells.end(), [](std::string_view text) {
      return text.ends_with(')') && looks_like_wkt(text);
    });
    if (cell == row.cells.end() || !row.fault.empty()) continue;
    TablePlan plan{.separator = head.separator,
                   .body = from(contents, row.line.data()),
                   .width = row.cells.size(),
                   .wkt = static_cast<std::size_t>(cell - row.cells.begin())};
    // Rows without a geometry may come between the header and this one.
    while (i > 0 && !plan.header) {
      const std::string_view above = head.rows[--i].cell(*plan.wkt);
      if (!above.empty() && !lower(above).ends_with(" empty")) plan.header = head.rows[i];
    }
    return plan;
  }
  return std::nullopt;
}

// A title may mention x and y too, so the header is the last such row before the numbers.
std::optional<TablePlan> plan_named(const Contents& contents, const Head& head) {
  std::optional<TablePlan> plan;
  for (const Row& row : head.rows) {
    if (plan && (is_number(row.cell(plan->axes.x)) || is_number(row.cell(plan->axes.y)))) break;
    const std::vector<Axes> found = axes_named(row);
    if (found.empty() || !row.fault.empty() || (head.separator == ' ' && found[0].loose)) continue;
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

bool has_data(const TablePlan& plan) {
  Rows rows(plan.body, plan.separator);
  Row row;
  for (std::size_t i = 0; i < head_rows && rows.next(row); ++i) {
    if (is_number(row.cell(plan.axes.x)) && is_number(row.cell(plan.axes.y))) return true;
  }
  return false;
}

void explain_named(Contents& contents, const TablePlan& plan) {
  const Row& header = *plan.header;
  const std::string pair =
      fmt::format("{} and {}", quoted(header.cell(plan.axes.x)), quoted(header.cell(plan.axes.y)));
  if (plan.axes.repeated) {
    contents.fail(header.line.data(),
                  fmt::format("more than one column could be {}; rename the others", pair));
  }
  if (plan.axes.loose || axes_named(header).size() > 1) {
    contents.source.notes.push_back(fmt::format("coordinates are read from the columns {}", pair));
  }
}

// Two columns of numbers are x and y. Of three, one must be plainly an index or a height.
Axes unnamed_axes(Contents& contents, const TablePlan& plan, const Row& first) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < first.cells.size(); ++column) {
    if (is_number(first.cells[column])) columns.push_back(column);
  }
  if (columns.size() == 2) return {columns[0], columns[1]};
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
  TablePlan plan{.separator = best->separator,
                 .body = from(contents, first->line.data()),
                 .width = first->cells.size()};
  plan.axes = unnamed_axes(contents, plan, *first);
  return plan;
}

}  // namespace

TablePlan plan_table(Contents& contents) {
  std::vector<Head> heads;
  for (const char separator : separators) {
    Head& head = heads.emplace_back(Head{separator});
    Rows rows(contents.text, separator);
    for (Row row; head.rows.size() < head_rows && rows.next(row);) head.rows.push_back(row);
  }
  std::optional<TablePlan> wkt;
  std::optional<TablePlan> named;
  for (const Head& head : heads) {
    std::optional<TablePlan> plan = head.separator == ' ' ? std::nullopt : plan_wkt(contents, head);
    if (plan && (!wkt || plan->width > wkt->width)) wkt = plan;
    plan = plan_named(contents, head);
    if (plan && (!named || (!has_data(*named) && has_data(*plan)))) named = plan;
  }
  if (wkt) {
    // Beside polygons, columns of x and y hold a label's place, not an outline.
    const bool polygons = lower(wkt->body.substr(0, 1 << 16)).find("polygon") != std::string::npos;
    if (!named || (polygons && contents.wanted == Wanted::outlines)) return *wkt;
  }
  if (!named) return plan_unnamed(contents, heads);
  explain_named(contents, *named);
  return *named;
}

}  // namespace cdcp::io
