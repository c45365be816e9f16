#include "io/table/csv_ways.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "io/table/angles.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

constexpr std::size_t head_rows = 100;
// Commas come late because they also serve as decimal marks.
constexpr std::string_view separators = "\t;|, ";
constexpr std::string_view header_advice =
    "name the columns x and y, lon and lat, or easting and northing, or choose them with x= and y=";

Head head_of(const Contents& contents, char separator) {
  Head head = {separator};
  Rows rows(contents.text, separator);
  for (Row row; head.rows.size() < head_rows && rows.next(row);) head.rows.push_back(row);
  return head;
}

// In a plan of ours, the columns that were a site's own follow this one, and say nothing here.
Row own_part(Row header) {
  header.cells.erase(std::find(header.cells.begin(), header.cells.end(), row_column),
                     header.cells.end());
  return header;
}

// Whether the first row of data has as many cells as the header.
bool is_square(const TablePlan& plan) {
  const std::optional<Row> first = plan.first_point(head_rows);
  return first && (!plan.header || first->width() == plan.header->width());
}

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
    return std::pair(plan.has_outlines(column) == (contents.wanted != Wanted::points), by_name);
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
    const bool is_plan = row.line.find(row_column) != std::string_view::npos;
    const std::vector<Axes> found = is_plan ? axes_named(own_part(row)) : axes_named(row);
    if (found.empty() || !row.fault.empty() || (head.separator == ' ' && found[0].loose)) continue;
    // In "52.2,N,10.4,E" the letters are hemispheres.
    if (count_numbers(row) >= 2 && hemisphere_named(row.cell(found[0].x)) != 0) continue;
    const bool skip_lonlat =
        contents.options.prefer == Crs::planar && found.size() > 1 && found[0].kind == Axes::lonlat;
    plan = TablePlan{.separator = head.separator,
                     .header = row,
                     .body = from(contents, row.end()),
                     .width = row.cells.size(),
                     .axes = found[skip_lonlat ? 1 : 0]};
  }
  return plan;
}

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
        if (plan.has_data()) return plan;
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

// R has x first. People and portals have the latitude first.
Axes axes_of_cell(std::string_view cell, std::size_t column) {
  if (cell.starts_with("c(")) return {column, column};
  return {
      .x = column, .y = column, .kind = Axes::lonlat, .y_first = true, .order_is_assumed = true};
}

// Under any other name, both halves must have decimal points, or "1,5" would pass for a pair.
std::optional<TablePlan> plan_paired_loosely(const Contents& contents, const Head& head) {
  if (head.rows.size() < 2 || !head.rows[0].fault.empty()) return std::nullopt;
  const Row& header = head.rows[0];
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    const Axes axes = axes_of_cell(head.rows[1].cell(column), column);
    const auto [x, y] = axes.cells_of(head.rows[1]);
    const auto is_sure = [](std::string_view half) {
      return is_angle(half) || half.find('.') != std::string_view::npos;
    };
    if (!axes.has_point(head.rows[1]) || (axes.order_is_assumed && !(is_sure(x) && is_sure(y))))
      continue;
    return TablePlan{.separator = head.separator,
                     .header = header,
                     .body = from(contents, header.end()),
                     .width = header.cells.size(),
                     .axes = axes};
  }
  return std::nullopt;
}

// The header is the row that has the names. With numbers alone, it is the row above the data.
std::optional<TablePlan> plan_told(const Contents& contents, const Head& head) {
  const FileSettings& settings = contents.options.settings;
  const bool is_one = settings.x.empty();
  const std::array wishes = {is_one ? settings.geometry : settings.x,
                             is_one ? settings.geometry : settings.y};
  for (auto row = head.rows.begin(); row != head.rows.end(); ++row) {
    std::array<std::size_t, 2> columns = {};
    bool has_names = false;
    for (const std::size_t i : {0, 1}) {
      const auto found =
          std::find_if(row->cells.begin(), row->cells.end(),
                       [&](std::string_view cell) { return is_named(cell, wishes[i]); });
      const bool is_numbered =
          wishes[i].size() < 6 && std::all_of(wishes[i].begin(), wishes[i].end(), is_digit);
      has_names = has_names || !is_numbered;
      columns[i] = is_numbered ? std::stoul(wishes[i]) - 1
                               : static_cast<std::size_t>(found - row->cells.begin());
    }
    if (std::max(columns[0], columns[1]) >= row->cells.size()) continue;
    TablePlan plan{.separator = head.separator,
                   .body = from(contents, has_names ? row->end() : row->line.data()),
                   .width = row->cells.size()};
    if (has_names) plan.header = *row;
    if (!has_names && row != head.rows.begin() && count_numbers(row[-1]) == 0)
      plan.header = row[-1];
    const auto data = std::find_if(row + (has_names ? 1 : 0), head.rows.end(), [&](const Row& one) {
      return !is_missing(one.cell(columns[0]));
    });
    const std::string_view cell = data == head.rows.end() ? "" : data->cell(columns[0]);
    plan.axes = {columns[0], columns[1]};
    if (is_one)
      plan.axes = axes_in_one_cell(plan.title(columns[0]), columns[0])
                      .value_or(axes_of_cell(cell, columns[0]));
    if (is_one && is_geometry(cell)) plan.geometry = columns[0];
    if (!has_names && !plan.geometry && !plan.axes.has_point(*row)) continue;
    // A header whose words do not line up with the cells says nothing of them.
    if (plan.header && plan.header->width() > plan.width && head.separator == ' ')
      plan.header.reset();
    if (plan.header) plan.width = std::max(plan.width, plan.header->cells.size());
    const std::vector<Axes> named =
        axes_named({{plan.title(columns[0]), plan.title(columns[1])}, {}, {}});
    if (!is_one && !named.empty()) plan.axes.kind = named[0].kind;
    return plan;
  }
  return std::nullopt;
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

Ways::Ways(Contents& contents) : contents_(contents) {
  for (const char separator : separators) heads_.push_back(head_of(contents, separator));
}

std::optional<TablePlan> Ways::geometry(std::size_t& columns) const {
  std::optional<GeometryPlan> best;
  for (const Head& head : heads_) {
    if (head.separator == ' ' &&
        (best || contents_.text.substr(0, 1U << 16U).find('"') == std::string_view::npos))
      continue;
    const std::optional<GeometryPlan> found = plan_geometry(contents_, head);
    if (found && (!best || found->plan.width > best->plan.width)) best = found;
  }
  if (!best) return std::nullopt;
  columns = best->columns;
  return best->plan;
}

std::optional<TablePlan> Ways::named() const {
  std::optional<TablePlan> named;
  for (const Head& head : heads_) {
    const std::optional<TablePlan> plan = plan_named(contents_, head);
    if (plan && (!named || (!named->has_data() && plan->has_data()))) named = plan;
  }
  if (!named || named->separator != ' ' || is_square(*named)) return named;
  // In aligned text, single blanks may stand within names and cells.
  std::optional<TablePlan> aligned = plan_named(contents_, head_of(contents_, wide_gap));
  for (const char separator : {wide_gap, ' '}) {
    if (aligned) aligned->separator = separator;
    if (aligned && is_square(*aligned)) return aligned;
  }
  const std::optional<Row> first = named->first_point(head_rows);
  if (first && first->width() < named->header->width() &&
      std::max(named->axes.x, named->axes.y) > 2) {
    contents_.fail(named->header->line.data(),
                   "the header has more words than the rows have cells; say which columns hold the "
                   "position by their numbers, as in x=2,y=3");
  }
  return named;
}

std::optional<TablePlan> Ways::paired() const { return widest_paired(contents_, heads_); }

std::optional<TablePlan> Ways::paired_under_any_name() const {
  std::optional<TablePlan> widest;
  for (const Head& head : heads_) {
    if (head.separator == ' ' || head.rows.empty() || head.rows[0].width() < 2 ||
        count_numbers(head.rows[0]) > 0)
      continue;
    const std::optional<TablePlan> plan = plan_paired_loosely(contents_, head);
    if (plan && (!widest || plan->width > widest->width)) widest = plan;
  }
  return widest;
}

TablePlan Ways::unnamed() const { return plan_unnamed(contents_, heads_); }

// Of the separators under which the columns exist, the one that finds data first, in most columns.
TablePlan Ways::told() const {
  const FileSettings& settings = contents_.options.settings;
  std::optional<TablePlan> best;
  std::vector<Head> heads = heads_;
  heads.insert(heads.end() - 1, head_of(contents_, wide_gap));
  const auto rank = [](const TablePlan& plan) {
    return std::tuple(plan.geometry || plan.has_data(),
                      plan.separator != ' ' && plan.separator != wide_gap,
                      plan.geometry || is_square(plan), plan.width);
  };
  for (const Head& head : heads) {
    const std::optional<TablePlan> plan = plan_told(contents_, head);
    if (plan && (!best || rank(*plan) > rank(*best))) best = plan;
  }
  if (best) return *best;
  const Head& widest =
      *std::max_element(heads_.begin(), heads_.end() - 1, [](const Head& a, const Head& b) {
        return !b.rows.empty() && (a.rows.empty() || a.rows[0].width() < b.rows[0].width());
      });
  std::vector<std::string> header;
  if (!widest.rows.empty()) header.assign(widest.rows[0].cells.begin(), widest.rows[0].cells.end());
  for (const auto& [setting, column] :
       {std::pair("x", settings.x), {"y", settings.y}, {"geometry", settings.geometry}}) {
    if (!column.empty()) column_in(header, setting, column);
  }
  throw InputError(InputError::Kind::argument,
                   "the columns that the settings name hold no position");
}

}  // namespace cdcp::io
