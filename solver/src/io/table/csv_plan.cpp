// The rules by which a table is read. Of the ways that hold data, the first of these is taken:
//
//   1. the columns that the settings name;
//   2. a column of outlines or lines, unless points are wanted;
//   3. two columns with the names of axes, or four for the ends of segments, unless a column of
//      points has been edited since;
//   4. a column of points;
//   5. both coordinates in one cell;
//   6. numbers with no header.
#include "io/table/csv_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/table/csv_ways.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

constexpr std::size_t searched_rows = 1000;

// How a column of geometry stands to two columns of coordinates in the same rows.
struct Comparison {
  std::size_t near = 0;  // rows in which they seem to be in one system
  std::size_t far = 0;
  std::size_t same = 0;  // of the near ones, to the digits written
  std::size_t only_geometry = 0;
  std::string_view first_apart = {};
};

Comparison compare(const TablePlan& shapes, const TablePlan& named, std::size_t most_rows) {
  Comparison found;
  Rows rows(shapes.body, shapes.separator);
  for (Row row; most_rows-- > 0 && rows.next(row);) {
    const std::string_view cell = row.cell(shapes.geometry.value());
    if (is_missing(cell) || row.is_comment()) continue;
    Contents one(cell, Wanted::everything);
    try {
      read_geometry_cell(cell, one);
    } catch (const InputError&) {
      continue;  // the reader will say so, if it takes that column
    }
    one.end_feature("");
    if (one.shape_count() == 0) continue;
    const Point place = !one.points.empty()  ? one.points[0]
                        : !one.lines.empty() ? one.lines[0].points[0]
                                             : one.features[0].parts[0].outer[0];
    const auto [x, y] = named.axes.cells_of(row);
    const auto number = [](std::string_view text) {
      return cell_number(text, '.').value_or(cell_number(text, ',').value_or(NAN));
    };
    const double apart = std::hypot(number(x) - place.x, number(y) - place.y);
    const double size = std::hypot(place.x, place.y);
    const bool is_same = apart <= last_digit_of(x) + last_digit_of(y) + 1e-7 * size;
    const bool is_empty = is_missing(x) && is_missing(y);
    const bool is_near = is_same || apart <= (named.axes.kind == Axes::lonlat ? 3 : 0.01 * size);
    ++(is_empty ? found.only_geometry : is_near ? found.near : found.far);
    found.same += is_same ? 1 : 0;
    if (!is_same && found.first_apart.empty()) found.first_apart = row.line;
  }
  return found;
}

// Two pairs of axes may be the ends of a segment.
void settle_repeats(Contents& contents, TablePlan& plan) {
  Row others = plan.header.value();
  others.cells[plan.axes.x] = others.cells[plan.axes.y] = {};
  const std::vector<Axes> first = axes_named(others);
  const bool are_ends = !first.empty() && !first[0].repeated &&
                        name_two_ends(plan.title(first[0].x), plan.title(plan.axes.x)) &&
                        name_two_ends(plan.title(first[0].y), plan.title(plan.axes.y));
  if (!are_ends || contents.wanted == Wanted::points) {
    contents.fail(plan.header->line.data(),
                  fmt::format("more than one column could be {} and {}; choose with x= and y=",
                              quoted(plan.title(plan.axes.x)), quoted(plan.title(plan.axes.y))));
  }
  if (contents.wanted == Wanted::outlines)
    throw InputError(InputError::Kind::empty, "each row is a segment, so there is no outline");
  plan.ends = std::exchange(plan.axes, first[0]);
}

TablePlan explained(Contents& contents, TablePlan plan) {
  Row& header = plan.header.value();
  plan.titles.assign(header.cells.begin(), header.cells.end());
  header.cells.erase(std::find(header.cells.begin(), header.cells.end(), row_column),
                     header.cells.end());
  if (plan.axes.repeated) settle_repeats(contents, plan);
  const std::vector<Axes> all = axes_named(header);
  const bool has_other = all.size() > 1 && !mentions(header.cell(all[1].x), " w west ");
  if ((plan.axes.loose || has_other) && !plan.ends) {
    contents.source.notes.push_back(fmt::format("coordinates are read from the columns {} and {}",
                                                quoted(plan.title(plan.axes.x)),
                                                quoted(plan.title(plan.axes.y))));
  }
  return plan;
}

// Rules 2 to 4, where there are both. True if the column of geometry is taken.
bool geometry_wins(Contents& contents, const TablePlan& shapes, const TablePlan& named) {
  const std::string title =
      shapes.header ? quoted(shapes.title(*shapes.geometry)) : std::to_string(*shapes.geometry + 1);
  std::vector<std::string>& notes = contents.source.notes;
  // Beside polygons, columns of x and y hold a label's place, not an outline.
  const bool has_outlines = shapes.has_outlines(*shapes.geometry);
  const Comparison found = shapes.separator != named.separator
                               ? Comparison{}
                               : compare(shapes, named, has_outlines ? 20 : SIZE_MAX);
  const bool share_system = found.near > found.far;
  const bool differ = !has_outlines && share_system && !found.first_apart.empty();
  // A map program moves the geometry of a site, and leaves its attributes as they were.
  const bool wins = (has_outlines && contents.wanted != Wanted::points) ||
                    (differ && found.same > 0) || !named.has_data();
  if (wins && share_system && named.axes.kind == Axes::lonlat) contents.source.crs = Crs::lonlat;
  if (differ) {
    notes.push_back(
        fmt::format("the column {} and the columns {} and {} disagree in {} of the rows, starting "
                    "with {}; the {} "
                    "taken, and geometry= or x= and y= would choose",
                    title, quoted(named.title(named.axes.x)), quoted(named.title(named.axes.y)),
                    found.near + found.far + found.only_geometry - found.same,
                    quoted(found.first_apart), wins ? "first is" : "latter are"));
  } else {
    notes.push_back(
        wins
            ? fmt::format("the geometry is read from the column {}", title)
            : fmt::format("the geometry in the column {} is skipped for the columns of coordinates",
                          title));
  }
  return wins;
}

TablePlan choose_way(Contents& contents) {
  const Ways ways(contents);
  const FileSettings& settings = contents.options.settings;
  if (!settings.x.empty() || !settings.geometry.empty()) return ways.told();
  std::size_t columns = 0;
  const std::optional<TablePlan> shapes = ways.geometry(columns);
  const std::optional<TablePlan> named = ways.named();
  const bool is_plan = named && named->column_named({row_column});
  if (shapes && !named && columns > 1) {
    contents.source.notes.push_back(fmt::format("the geometry is read from the column {}",
                                                shapes->header
                                                    ? quoted(shapes->title(*shapes->geometry))
                                                    : std::to_string(*shapes->geometry + 1)));
  }
  if (shapes && !is_plan && (!named || geometry_wins(contents, *shapes, *named))) return *shapes;
  // Blanks also split the name "Lat, Lon".
  if (const bool lacks_data = !named || !named->has_data(); lacks_data || named->separator == ' ') {
    std::optional<TablePlan> paired = ways.paired();
    if (!paired && lacks_data) paired = ways.paired_under_any_name();
    if (paired && (lacks_data || paired->width > 1)) return *paired;
  }
  return named ? explained(contents, *named) : ways.unnamed();
}

}  // namespace

std::optional<std::size_t> TablePlan::column_named(
    std::initializer_list<std::string_view> names) const {
  for (const std::string_view wish : names) {
    for (std::size_t column = 0; header && column < header->cells.size(); ++column) {
      std::string title = lower(header->cells[column]);
      std::erase_if(title, [](char c) { return c == '(' || c == ')'; });
      std::replace(title.begin(), title.end(), ' ', '_');
      if (title == wish) return column;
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

bool TablePlan::has_outlines(std::size_t column) const {
  constexpr std::size_t longest_wkb_point = 84;
  Rows rows(body, separator);
  Row row;
  for (std::size_t i = 0; i < searched_rows && rows.next(row); ++i) {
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

bool TablePlan::has_data() const { return first_point(searched_rows).has_value(); }

bool TablePlan::wants(const Row& row, Contents& contents) const {
  for (std::size_t i = 0; i < filters.size(); ++i) {
    if (contents.meets(i, unescaped(row.cell(filters[i])))) continue;
    ++contents.source.reading.skipped;
    return false;
  }
  return true;
}

TablePlan plan_table(Contents& contents) {
  TablePlan plan = choose_way(contents);
  contents.is_table = true;
  if (plan.titles.empty() && plan.header)
    plan.titles.assign(plan.header->cells.begin(), plan.header->cells.end());
  plan.titles.resize(plan.width);
  for (std::size_t column = 0; column < plan.width; ++column) {
    std::string& title = plan.titles[column];
    title = title.empty() ? fmt::format("column_{}", column + 1) : printable(unescaped(title));
  }
  const FileSettings& settings = contents.options.settings;
  for (const std::string& where : settings.where)
    plan.filters.push_back(column_in(plan.titles, "where", condition_of(where).first));
  if (!settings.name.empty()) plan.name = column_in(plan.titles, "name", settings.name);
  if (const std::string& weight = contents.options.weight; !weight.empty())
    plan.weight = column_in(plan.titles, "--weight", weight);
  contents.source.attributes = plan.titles;
  std::vector<std::size_t> used = {plan.geometry.value_or(plan.axes.x)};
  if (!plan.geometry && plan.axes.y != plan.axes.x) used.push_back(plan.axes.y);
  if (plan.ends) used.insert(used.end(), {plan.ends->x, plan.ends->y});
  for (const std::size_t column : used)
    contents.source.reading.columns.push_back(plan.titles.at(column));
  return plan;
}

}  // namespace cdcp::io
