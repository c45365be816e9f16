// A table with a vertex in each row: which rows make a ring, and in what order.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "io/angles.hpp"
#include "io/csv_points.hpp"
#include "io/text.hpp"

namespace cdcp::io {
namespace {

using Column = std::optional<std::size_t>;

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

// A name such as "ring", "Ring ID" or "vertex_part_ring": one of the nouns, last but for a word
// for its number, and after nothing but the `owners`.
Column column_for(const TablePlan& plan, std::string_view nouns,
                  std::string_view owners = " vertex part ") {
  for (std::size_t column = 0; column < plan.width; ++column) {
    if (column == plan.axes.x || column == plan.axes.y) continue;
    std::vector<Word> words = words_of(plan.title(column));
    if (words.size() > 1 && !lists(nouns, words.back().text) &&
        lists(" id no nr num number index idx name ", words.back().text))
      words.pop_back();
    if (!words.empty() && lists(nouns, words.back().text) &&
        std::all_of(words.begin(), words.end() - 1,
                    [&](const Word& word) { return lists(owners, word.text); })) {
      return column;
    }
  }
  return std::nullopt;
}

// How the values of a column go down the table.
struct Course {
  std::string_view last = {};
  std::size_t runs = 0;
  std::size_t run = 0;
  bool has_short_run = false;
  bool is_whole = true;  // every value is a whole number
  bool ascends = true;

  void see(std::string_view cell) {
    // Spreadsheets leave a cell empty to mean "as above".
    if (runs > 0 && (cell.empty() || cell == last)) {
      ++run;
      is_whole = is_whole && !cell.empty();
      return;
    }
    has_short_run = has_short_run || (runs > 0 && run < 3);
    is_whole = is_whole && !cell.empty() && cell.size() < 16 &&
               std::all_of(cell.begin(), cell.end(), is_digit);
    if (is_whole && runs > 0 && to_number(cell) < to_number(last)) ascends = false;
    last = cell;
    run = 1;
    ++runs;
  }
  [[nodiscard]] bool could_part_rings() const { return runs > 1 && !has_short_run && run >= 3; }
};

struct Roles {
  // A new value in each starts a feature, a part, or a hole.
  std::array<Column, 3> levels;
  Column name, order;
  bool needs_sorting = false;
};

Roles roles_of(Contents& contents, const TablePlan& plan) {
  constexpr std::size_t most_columns = 200;
  Roles roles;
  if (!plan.header) return roles;
  std::vector<Course> courses(std::min(plan.width, most_columns));
  Rows rows(plan.body, plan.separator);
  for (Row row; plan.width > 2 && rows.next(row);) {
    if (row.is_comment() || !plan.axes.has_point(row)) continue;
    for (std::size_t column = 0; column < courses.size(); ++column)
      courses[column].see(row.cell(column));
  }
  const auto course = [&](Column column) {
    return column && *column < courses.size() ? courses[*column] : Course{.is_whole = false};
  };

  auto& [feature, part, ring] = roles.levels;
  feature = column_for(plan, " polygon poly polygonid feature shape shapeid ");
  // As in R, where L1 counts the rings of the polygon that L2 counts.
  const Column l3 = plan.column_named({"l3"});
  if (!feature) feature = l3 ? l3 : plan.column_named({"l2"});
  part = l3 ? plan.column_named({"l2"}) : column_for(plan, " part piece subpolygon ");
  ring = plan.column_named({"l2"}) ? plan.column_named({"l1"})
                                   : column_for(plan, " ring hole subgroup ", " vertex part is ");
  roles.name = plan.column_named({"name", "title", "label", "site", "id", "fid"});
  roles.order = column_for(plan, " order sequence seq ",
                           " point pt vertex corner path sort draw shape node ");
  if (!roles.order) {
    roles.order = column_for(plan, " vertex corner point pt node ", " ");
    if (!course(roles.order).is_whole) roles.order = std::nullopt;
  }

  Column in_doubt;
  for (std::size_t column = 0; column < courses.size(); ++column) {
    if (column == plan.axes.x || column == plan.axes.y || column == part || column == ring ||
        column == roles.order)
      continue;
    const std::string_view title = plan.title(column);
    if (courses[column].is_whole && !courses[column].ascends && !roles.order &&
        lists(" id fid no nr n # num number index idx ", lower(title)) &&
        !courses[column].could_part_rings()) {
      contents.source.notes.push_back(
          fmt::format("the vertices are joined in the order of the rows; to follow the column {}, "
                      "name it order",
                      quoted(title)));
    }
    if (feature) continue;
    const bool names_groups = mentions(title,
                                       " group plot parcel field lot block paddock area zone "
                                       "region section object path line track ");
    // Numbers that start again show that rows of different groups are mixed.
    const bool is_mixed = names_groups && course(roles.order).is_whole &&
                          course(roles.order).runs > 0 && courses[column].runs > 1 &&
                          courses[column].has_short_run &&
                          course(roles.order).runs < courses[column].runs;
    if (!courses[column].could_part_rings() && !is_mixed) continue;
    if (mentions(title,
                 " z h m height elevation elev ele altitude alt date time accuracy hdop pdop sats "
                 "satellites fix note notes comment remark remarks description lat lon latitude "
                 "longitude hemisphere n s e w ns ew min sec utm ") ||
        (!names_groups && column != roles.name && hemisphere_named(courses[column].last) != 0)) {
      continue;
    }
    if (names_groups || mentions(title, " name title label site id fid objectid ")) {
      feature = column;
      contents.source.notes.push_back(
          fmt::format("a new value in the column {} starts a new feature", quoted(title)));
    } else if (!part && !ring) {
      in_doubt = column;
    }
  }
  if (in_doubt && !feature) {
    contents.fail(plan.header->line.data(),
                  fmt::format("the column {} may tell several outlines apart; name it polygon if "
                              "it does, or else note",
                              quoted(plan.title(*in_doubt))));
  }
  if (feature) roles.name = feature;
  roles.needs_sorting =
      roles.order && !(course(roles.order).is_whole && course(roles.order).ascends);
  if (contents.wanted != Wanted::lines && course(feature).has_short_run) roles.needs_sorting = true;
  return roles;
}

// Joins vertices, in the order that they come, into rings or paths.
class Joiner {
 public:
  Joiner(Contents& contents, const Roles& roles) : contents_(contents), roles_(roles) {}

  void add(const Row& row, Point point) {
    const auto changes = [&](Column column) {
      return column && !ring_.empty() && !row.cell(*column).empty() &&
             row.cell(*column) != last_.cell(*column);
    };
    const auto& [feature, part, ring] = roles_.levels;
    // Other names may belong to corners, so they start a feature only after a closed ring.
    const bool new_feature = changes(roles_.name) && (feature || (one_name_ && is_closed(ring_)));
    const Row before = new_feature || !(changes(part) || changes(ring)) ? Row{} : last_;
    if (new_feature || changes(part) || changes(ring))
      end_ring(new_feature || changes(part), new_feature);
    one_name_ = one_name_ && !changes(roles_.name);
    if (ring_.empty()) {
      last_ = row;
      for (std::size_t i = 0; i < std::min(last_.cells.size(), before.cells.size()); ++i) {
        if (last_.cells[i].empty()) last_.cells[i] = before.cells[i];
      }
    }
    contents_.append(ring_, point, row.line.data());
  }

  void finish() {
    if (!ring_.empty()) end_ring(true, true);
  }

 private:
  void end_ring(bool ends_part, bool ends_feature) {
    if (contents_.wanted == Wanted::lines) {
      contents_.add_line(std::exchange(ring_, {}));
    } else {
      refuse_second_ring(ring_);
      contents_.add_ring(polygon_, std::exchange(ring_, {}));
      if (ends_part) contents_.add_polygon(std::exchange(polygon_, {}));
    }
    if (ends_feature)
      contents_.end_feature(roles_.name && one_name_ && !contents_.lists_records
                                ? unescaped(last_.cell(*roles_.name))
                                : "");
    one_name_ = true;
  }

  Contents& contents_;
  const Roles& roles_;
  Polygon polygon_;
  Ring ring_;
  Row last_;
  bool one_name_ = true;
};

struct Vertex {
  std::array<std::uint32_t, 3> ring;  // at each level, by first appearance
  double order;
  Point point;
  const char* row;
};

std::vector<Vertex> sorted_vertices(Contents& contents, const TablePlan& plan, const Roles& roles) {
  std::vector<Vertex> vertices;
  std::map<std::pair<std::uint32_t, std::string_view>, std::uint32_t> numbers;
  std::array<std::string_view, 3> values;
  for_each_point(contents, plan, false, [&](const Row& row, Point point) {
    Vertex vertex = {{}, static_cast<double>(vertices.size()), point, row.line.data()};
    const std::size_t known = numbers.size();
    std::uint32_t within = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (roles.levels[i] && !row.cell(*roles.levels[i]).empty())
        values[i] = row.cell(*roles.levels[i]);
      within = vertex.ring[i] =
          numbers.try_emplace({within, values[i]}, numbers.size() + 1).first->second;
    }
    if (roles.order) {
      const std::string_view cell = row.cell(*roles.order);
      vertex.order = cell_number(cell, '.').value_or(cell_number(cell, ',').value_or(NAN));
      if (!std::isfinite(vertex.order)) {
        contents.fail(vertex.row,
                      fmt::format("{} under {} is not a number; correct it, or rename the column",
                                  quoted(cell), quoted(plan.title(*roles.order))));
      }
    }
    constexpr std::size_t map_node = 80;
    contents.charge(2 * sizeof(Vertex) + (numbers.size() - known) * map_node);
    vertices.push_back(vertex);
  });
  std::sort(vertices.begin(), vertices.end(), [](const Vertex& a, const Vertex& b) {
    return std::tie(a.ring, a.order, a.row) < std::tie(b.ring, b.order, b.row);
  });
  const auto clash =
      std::adjacent_find(vertices.begin(), vertices.end(), [](const Vertex& a, const Vertex& b) {
        return a.ring == b.ring && a.order == b.order && a.point != b.point;
      });
  if (clash != vertices.end()) {
    contents.fail(clash[1].row, fmt::format("two vertices have the number {} under {}; for several "
                                            "polygons, add a column named polygon",
                                            clash->order, quoted(plan.title(*roles.order))));
  }
  if (!std::is_sorted(vertices.begin(), vertices.end(),
                      [](const Vertex& a, const Vertex& b) { return a.row < b.row; })) {
    contents.source.notes.push_back(
        fmt::format("the vertices are sorted by the column {}",
                    quoted(plan.title(roles.order ? *roles.order : *roles.levels[0]))));
  }
  return vertices;
}

}  // namespace

bool names_polygons(const TablePlan& plan) {
  return column_for(plan, " polygon poly ring ").has_value();
}

void read_vertices(Contents& contents, const TablePlan& plan) {
  const Roles roles = roles_of(contents, plan);
  Joiner joiner(contents, roles);
  if (!roles.needs_sorting) {
    for_each_point(contents, plan, false,
                   [&](const Row& row, Point point) { joiner.add(row, point); });
    return joiner.finish();
  }
  // A cell that means "as above" no longer can, so a ring's first row in the file speaks for it.
  const std::vector<Vertex> vertices = sorted_vertices(contents, plan, roles);
  const char* const end = plan.body.data() + plan.body.size();
  Row row;
  for (auto first = vertices.begin(); first != vertices.end();) {
    const auto last = std::find_if(first, vertices.end(),
                                   [&](const Vertex& one) { return one.ring != first->ring; });
    const auto top = std::min_element(
        first, last, [](const Vertex& a, const Vertex& b) { return a.row < b.row; });
    Rows({top->row, end}, plan.separator).next(row);
    for (; first != last; ++first) joiner.add(row, first->point);
  }
  joiner.finish();
}

}  // namespace cdcp::io
