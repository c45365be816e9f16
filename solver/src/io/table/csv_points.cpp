#include "io/table/csv_points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "io/table/angles.hpp"
#include "io/table/csv_system.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

// The first number that can be read only one way decides for the whole table.
char decimal_mark(Contents& contents, const TablePlan& plan) {
  std::string_view doubtful;
  Rows rows(plan.body, plan.separator);
  for (Row row; rows.next(row);) {
    const auto [x, y] = plan.axes.cells_of(row);
    if (!is_number(x) || !is_number(y)) continue;
    for (const std::string_view cell : {x, y}) {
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

bool is_latitude(char hemisphere) { return hemisphere == 'n' || hemisphere == 's'; }

// 24 for 24' or 24 min.
std::string_view without_mark(std::string_view cell) {
  return cell.substr(0, cell.find_last_of("0123456789") + 1);
}

char own_hemisphere(std::string_view cell) {
  return is_number(cell) ? '\0' : to_angle(cell).value_or(Angle{}).hemisphere;
}

// The first row, with its empty cells taken from later ones, whose positions they may change.
Row filled_in(Row first, const TablePlan& plan) {
  first.cells.resize(std::max(first.cells.size(), plan.width));
  auto empty = std::ranges::count(first.cells, std::string_view());
  Rows rows(plan.body, plan.separator);
  for (Row row; empty > 0 && rows.next(row);) {
    for (std::size_t column = 0; column < std::min(row.cells.size(), plan.width); ++column) {
      const std::string_view cell = row.cells[column];
      if (!first.cells[column].empty() || cell.empty()) continue;
      const char hemisphere = hemisphere_named(cell);
      if (hemisphere == 'n' || hemisphere == 'e' || !plan.axes.has_point(row)) continue;
      first.cells[column] = cell;
      --empty;
    }
  }
  return first;
}

// Reads a row's point from all the columns that have a say in it.
class Coordinates {
 public:
  Coordinates(Contents& contents, const TablePlan& plan)
      : contents_(contents),
        plan_(plan),
        mark_(decimal_mark(contents, plan)),
        in_degrees_(plan.axes.kind == Axes::lonlat) {
    const std::optional<Row> first = plan.first_point();
    if (!first || plan.axes.kind == Axes::projected) return;
    if (in_degrees_ && plan.axes.x != plan.axes.y) find_divisor();
    const Row sample = filled_in(*first, plan);
    if (in_degrees_ && plan.axes.x != plan.axes.y) find_minutes_and_seconds(sample);
    find_hemispheres(sample);
    const auto [x, y] = plan.axes.cells_of(*first);
    const char of_x = hemisphere_of(*first, x, axes_[0], own_hemisphere(x));
    const char of_y = hemisphere_of(*first, y, axes_[1], own_hemisphere(y));
    if (of_x != 0 && of_y != 0 && (!in_degrees_ || plan.axes.x == plan.axes.y)) {
      in_degrees_ = true;
      swapped_ = is_latitude(of_x);
    } else if (plan.axes.order_is_assumed) {
      // Such a name does not say that the numbers are degrees, either.
      in_degrees_ =
          std::abs(to_number(x).value_or(0)) <= 360 && std::abs(to_number(y).value_or(0)) <= 360;
      swapped_ = !in_degrees_ || std::abs(to_number(y).value_or(0)) > 90;
      contents.source.notes.push_back(fmt::format(
          "the column {} is read as {}; if it is not, name it 'lat, lon', 'lon, lat' or 'x, y'",
          quoted(plan.title(plan.axes.x)),
          !in_degrees_ ? "x, y"
          : swapped_   ? "longitude, latitude"
                       : "latitude, longitude"));
    }
  }

  [[nodiscard]] bool in_degrees() const { return in_degrees_; }
  [[nodiscard]] char mark() const { return mark_; }

  Point read(const Row& row) {
    const auto [x, y] = plan_.axes.cells_of(row);
    if (plan_.axes.x == plan_.axes.y && x.data() == y.data()) {
      contents_.fail(row.line.data(), fmt::format("{} is not a pair of coordinates", quoted(x)));
    }
    if (divisor_ != 1) return {read_whole(row, x), read_whole(row, y)};
    const double first = read(row, x, axes_[0], swapped_);
    const double second = read(row, y, axes_[1], !swapped_);
    return swapped_ ? Point{second, first} : Point{first, second};
  }

 private:
  struct Axis {
    std::size_t column;
    std::string_view words;
    std::vector<std::size_t> sixtieths = {};  // the columns of minutes and of seconds
    std::optional<std::size_t> hemisphere_column = std::nullopt;
    char in_header = 0;  // 'w' or 's'
  };

  // Radios and phones count in ten millionths of a degree. Either the names say so, or the numbers
  // are too large for anything else.
  void find_divisor() {
    Rows rows(plan_.body, plan_.separator);
    for (Row row; rows.next(row) && row.number < 1000;) {
      const double x = std::abs(to_number(row.cell(plan_.axes.x)).value_or(0));
      const double y = std::abs(to_number(row.cell(plan_.axes.y)).value_or(0));
      if (x + y == 0) continue;
      if (x != std::floor(x) || y != std::floor(y) || std::max(x, y) <= 360) return;
      const std::string name = lower(plan_.title(plan_.axes.y));
      if (name.ends_with("e6")) divisor_ = 1e6;
      if (divisor_ == 1 && (name.ends_with("e7") || name.ends_with("_i") ||
                            name.ends_with("itudei") || y > 9e7 || x > 1.8e8))
        divisor_ = 1e7;
      if (divisor_ != 1)
        contents_.source.notes.push_back(
            fmt::format("the whole numbers are read as units of {:g} degrees", 1 / divisor_));
      return;
    }
  }

  double read_whole(const Row& row, std::string_view cell) {
    if (cell.find_first_of(".,") != std::string_view::npos &&
        to_number(cell) != std::trunc(to_number(cell).value_or(0)))
      contents_.fail(row.line.data(),
                     fmt::format("{} is no whole number, unlike those before it", quoted(cell)));
    contents_.see_digit(1 / divisor_);
    return contents_.coordinate(cell, row.line.data()) / divisor_;
  }

  // As in "Lat Deg, Lat Min", in "Lat, Min", or in a second row under a merged cell.
  void find_minutes_and_seconds(const Row& first) {
    Row below;
    if (!Rows(plan_.body, plan_.separator).next(below) ||
        std::any_of(below.line.begin(), below.line.end(), is_digit))
      below = {};
    constexpr std::array<std::string_view, 2> units = {" m mm min mins minute minutes ",
                                                       " s ss sec secs second seconds "};
    const bool has_limits =
        std::any_of(plan_.header->cells.begin(), plan_.header->cells.end(),
                    [](std::string_view name) { return mentions(name, " max "); });
    bool is_sure = false;
    for (Axis& axis : axes_) {
      for (std::size_t level = 0; level == axis.sixtieths.size() && level < 2 && !has_limits;
           ++level) {
        for (std::size_t column = 0; column < plan_.width && level == axis.sixtieths.size();
             ++column) {
          if (column == axes_[0].column || column == axes_[1].column) continue;
          const std::string name(
              trim(fmt::format("{} {}", plan_.title(column), below.cell(column))));
          const bool is_named = mentions(name, axis.words) && mentions(name, units[level]);
          const bool is_bare = name.empty() ||
                               (words_of(name).size() == 1 && mentions(name, units[level])) ||
                               trim(name) == (level == 0 ? "'" : "\"\"");
          const bool follows = column == axis.column + level + 1 && is_bare &&
                               is_number(without_mark(first.cell(column)));
          if (is_named || follows) axis.sixtieths.push_back(column);
          is_sure = is_sure || is_named;
        }
      }
    }
    if (is_sure) return;
    if (axes_[0].sixtieths.size() != axes_[1].sixtieths.size()) {
      const std::size_t both = std::min(axes_[0].sixtieths.size(), axes_[1].sixtieths.size());
      for (Axis& axis : axes_) axis.sixtieths.resize(both);
    }
    if (!axes_[0].sixtieths.empty())
      contents_.source.notes.emplace_back(
          "the columns after the degrees are read as minutes and seconds");
  }

  void find_hemispheres(const Row& first) {
    std::array<std::optional<std::size_t>, 2> beside;
    for (std::size_t i = 0; i < 2; ++i) {
      Axis& axis = axes_[i];
      const std::size_t after = (axis.sixtieths.empty() ? axis.column : axis.sixtieths.back()) + 1;
      for (std::size_t column = 0; column < first.cells.size(); ++column) {
        const char hemisphere = hemisphere_named(first.cells[column]);
        if (hemisphere == 0 || (in_degrees_ && is_latitude(hemisphere) != (i == 1))) continue;
        if (column == after || (column + 1 == axis.column && !beside[i])) beside[i] = column;
        const std::string_view name = plan_.title(column);
        const bool is_named =
            mentions(name, axis.words) ||
            mentions(name, " hemisphere hem hemi ns ew n s e w north south east west ");
        if (in_degrees_ && is_named && !axis.hemisphere_column) axis.hemisphere_column = column;
      }
      const std::string_view name = plan_.title(axis.column);
      if (!in_degrees_ || axes_[0].column == axes_[1].column) continue;
      if (i == 0 && mentions(name, " w west ") && !mentions(name, " e east ")) axis.in_header = 'w';
      if (i == 1 && mentions(name, " s south ") && !mentions(name, " n north d m "))
        axis.in_header = 's';
    }
    // One alone, under another name, may be where an antenna faces.
    for (std::size_t i = 0; i < 2; ++i) {
      if (!beside[i] || axes_[i].hemisphere_column) continue;
      if (beside[1 - i] && is_latitude(hemisphere_named(first.cell(*beside[0]))) !=
                               is_latitude(hemisphere_named(first.cell(*beside[1])))) {
        axes_[i].hemisphere_column = beside[i];
      } else if (in_degrees_) {
        contents_.source.notes.push_back(
            fmt::format("the column {} is not read as a hemisphere; if it is one, name it so",
                        quoted(plan_.title(*beside[i]))));
      }
    }
  }

  [[nodiscard]] char hemisphere_of(const Row& row, std::string_view cell, const Axis& axis,
                                   char own) const {
    if (!axis.hemisphere_column) return own;
    const std::string_view word = row.cell(*axis.hemisphere_column);
    const char other = hemisphere_named(word);
    if (own == 0 ? other == 0 : !word.empty() && own != other) {
      contents_.fail(row.line.data(),
                     fmt::format("{} is not the hemisphere of {}; write N, S, E or W", quoted(word),
                                 quoted(cell)));
    }
    return own != 0 ? own : other;
  }

  [[nodiscard]] Angle value_of(const Row& row, std::string_view cell, std::size_t column) const {
    const std::optional<double> value = cell_number(cell, mark_);
    if (value && std::isfinite(*value)) {
      return {*value, 0, cell.find(mark_) == std::string_view::npos ? 1 : last_digit_of(cell)};
    }
    if (cell.empty())
      contents_.fail(row.line.data(), fmt::format("column {} is empty", column + 1));
    if (!value && is_number(cell)) {
      contents_.fail(cell.data(),
                     fmt::format("{} does not use the decimal mark '{}' of the numbers before it",
                                 quoted(cell), mark_));
    }
    if (!value && plan_.axes.is_coordinate(cell)) return *to_angle(cell);
    return {contents_.coordinate(cell, cell.data())};
  }

  double read(const Row& row, std::string_view cell, const Axis& axis, bool latitude) {
    Angle angle = value_of(row, cell, axis.column);
    bool negative = std::signbit(angle.degrees);
    double size = std::abs(angle.degrees);
    double unit = 1;
    bool has_fraction = size != std::floor(size);
    for (const std::size_t column : axis.sixtieths) {
      unit /= 60;
      if (row.cell(column).empty()) {
        contents_.tally("empty minutes or seconds are read as 0", row.line);
        continue;
      }
      std::string digits(without_mark(row.cell(column)));
      std::replace(digits.begin(), digits.end(), ',', '.');
      const double part = to_number(digits).value_or(NAN);
      if (!(std::abs(part) <= 60) || (has_fraction && part != 0)) {
        contents_.fail(
            row.line.data(),
            fmt::format(
                "{} cannot be the minutes or seconds of {}; correct it, or rename its column",
                quoted(row.cell(column)), quoted(cell)));
      }
      negative = negative || part < 0;
      has_fraction = has_fraction || part != std::floor(part);
      size += std::abs(part) * unit;
      angle.last_digit = last_digit_of(digits) * unit;
    }
    contents_.see_digit(angle.last_digit);
    const char hemisphere = hemisphere_of(row, cell, axis, angle.hemisphere);
    if (hemisphere != 0 && (!in_degrees_ || is_latitude(hemisphere) != latitude)) {
      contents_.fail(
          row.line.data(),
          fmt::format(
              "the hemisphere of {} does not fit its column; are latitude and longitude swapped?",
              quoted(cell)));
    }
    if (hemisphere != 0 && size > (latitude ? 90 : 360)) {
      contents_.fail(row.line.data(), fmt::format("{} is too large for degrees; if minutes follow "
                                                  "them, as in NMEA, put a blank between",
                                                  quoted(cell)));
    }
    if (negative && (hemisphere == 'n' || hemisphere == 'e')) {
      contents_.fail(
          row.line.data(),
          fmt::format("{} is negative, and yet north or east; correct the sign or the letter",
                      quoted(cell)));
    }
    if (negative && hemisphere == 0 && axis.in_header != 0) {
      contents_.tally(fmt::format("negative numbers under {} are read as {} too",
                                  quoted(plan_.title(axis.column)), latitude ? "south" : "west"));
    }
    const char side = hemisphere != 0 ? hemisphere : axis.in_header;
    return negative || side == 's' || side == 'w' ? -size : size;
  }

  Contents& contents_;
  const TablePlan& plan_;
  char mark_;
  bool in_degrees_;
  bool swapped_ = false;
  double divisor_ = 1;
  std::array<Axis, 2> axes_ = {Axis{plan_.axes.x, longitude_words},
                               Axis{plan_.axes.y, latitude_words}};
};

// "total", "mean" or nothing, by the row's first word.
std::string_view summary_kind(const Row& row) {
  for (const std::string_view cell : row.cells) {
    if (cell.empty() || !is_letter(cell[0])) continue;
    const std::string word = lower(cell.substr(0, cell.find(':')));
    if (word == "grand total" || word == "total" || word == "totals" || word == "sum")
      return "total";
    return word == "average" || word == "mean" ? "mean" : "";
  }
  return {};
}

// A row with all its cells, unless only one is filled, and that with a sentence.
bool names_a_vertex(const Row& row, const TablePlan& plan) {
  if (row.cells.size() < plan.width) return false;
  const auto filled = std::count_if(row.cells.begin(), row.cells.end(),
                                    [](std::string_view cell) { return !cell.empty(); });
  const std::string_view text = row.cell(row.width() - 1);
  return filled > 1 || (std::count(text.begin(), text.end(), ' ') < 2 &&
                        text.find(':') == std::string_view::npos);
}

// Tells a summary from a site that happens to be called Total or Mean.
class Sums {
 public:
  void add(Point point) {
    if (count_++ == 0) first_ = point;
    sum_ = {sum_.x + point.x, sum_.y + point.y};
    spread_ = std::max(spread_, std::hypot(point.x - first_.x, point.y - first_.y));
  }

  [[nodiscard]] bool explain(Point point, std::string_view kind) const {
    const double divisor = kind == "mean" ? count_ : 1;
    return count_ > 1 &&
           std::hypot(point.x - sum_.x / divisor, point.y - sum_.y / divisor) <= spread_ / 50;
  }

 private:
  double count_ = 0;
  double spread_ = 0;
  Point first_, sum_;
};

}  // namespace

void for_each_point(Contents& contents, const TablePlan& plan, bool are_sites,
                    const std::function<void(const Row&, Point)>& visit) {
  Coordinates coordinates(contents, plan);
  TableSystem system(contents, plan, coordinates.in_degrees());
  const auto refuse = [&](const Row& row) {
    contents.fail(row.line.data(),
                  fmt::format("the row {} has no coordinates; correct it, or start it with #",
                              quoted(row.line)));
  };
  Sums sums;
  bool has_points = false;
  std::optional<Row> stray;  // the first row without coordinates, which only a footer may be
  bool first = true;
  Rows rows(plan.body, plan.separator);
  for (Row row; rows.next(row);) {
    const auto [x, y] = plan.axes.cells_of(row);
    const bool has_x = plan.axes.is_coordinate(x);
    const bool has_y = plan.axes.is_coordinate(y);
    if (row.is_comment() && !(row.line.size() > 1 && is_digit(row.line[1]) && has_x && has_y)) {
      if (has_y || has_x) contents.skip("rows that start with # are skipped", row.line);
      continue;
    }
    if (!row.fault.empty()) contents.fail(row.line.data(), row.fault);
    if (!plan.wants(row, contents)) continue;
    if (const std::string_view kind = summary_kind(row); !kind.empty()) {
      Row next;
      const bool is_last =
          !Rows(rows).next(next) || !summary_kind(next).empty() || !plan.axes.has_point(next);
      const std::optional<double> a = cell_number(x, coordinates.mark());
      const std::optional<double> b = cell_number(y, coordinates.mark());
      if (!has_x || !has_y || (is_last && (kind == "total" || !are_sites)) ||
          (a && b && sums.explain({*a, *b}, kind))) {
        contents.skip("rows are left out as a summary", row.line);
        continue;
      }
      contents.tally("rows labelled like a summary do not add up, and are kept", row.line);
    }
    const bool is_first = std::exchange(first, false);
    const bool is_blank = !has_x && is_missing(x) && is_missing(y);
    if (is_blank && are_sites) {
      contents.skip("rows with no position are skipped", row.line);
      continue;
    }
    if (!has_x && !has_y) {
      const bool units = is_first && std::none_of(row.line.begin(), row.line.end(), is_digit) &&
                         (!is_blank || (x == "-" && is_missing(row.cell(0))));
      if (units) contents.tally("a row of units is skipped", row.line);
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
    const Point point = coordinates.read(row);
    system.see(row, point);
    sums.add(point);
    visit(row, point);
  }
  if (!has_points && !plan.filters.empty() && !stray) return;
  if (!stray && !has_points) throw InputError("the table has a header but no rows with a position");
  if (!stray) return;
  // Text under both coordinates is more likely a damaged row than a footer.
  const auto [x, y] = plan.axes.cells_of(*stray);
  if (!has_points || !(x.empty() || y.empty()) ||
      (x.empty() && y.empty() && names_a_vertex(*stray, plan))) {
    refuse(*stray);
  }
  contents.source.notes.push_back(
      fmt::format("the rows from {} on have no coordinates and are left out", quoted(stray->line)));
}

}  // namespace cdcp::io
