// Joins the rows of a table of vertices into rings or paths.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "io/table/csv_points.hpp"
#include "io/table/csv_roles.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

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

// Joins vertices, in the order that they come, into rings or paths.
class Joiner {
 public:
  Joiner(Contents& contents, const Roles& roles, Column weight, bool as_paths)
      : contents_(contents), roles_(roles), weight_(weight), as_paths_(as_paths) {}

  void add(const Row& row, Point point) {
    const auto changes = [&](Column column) {
      return column && !ring_.empty() && !row.cell(*column).empty() &&
             row.cell(*column) != last_.cell(*column);
    };
    const auto& [feature, part, ring] = roles_.levels;
    // Other names may belong to corners, so they start a feature only after a closed ring.
    const bool new_feature = changes(roles_.name) && (feature || (one_name_ && is_closed(ring_)));
    const Row before = new_feature || !(changes(part) || changes(ring)) ? Row{} : last_;
    const bool is_new = new_feature || changes(part) || changes(ring) || changes(roles_.hole_flag);
    if (roles_.hole_flag && !ring_.empty() && (is_new || is_closed(ring_))) {
      const bool is_hole = flags_a_hole(row.cell(*roles_.hole_flag));
      end_ring(!is_hole, new_feature && !is_hole);
    } else if (is_new) {
      end_ring(new_feature || changes(part), new_feature);
    }
    one_name_ = one_name_ && !changes(roles_.name);
    if (ring_.empty()) {
      last_ = row;
      for (std::size_t i = 0; i < std::min(last_.cells.size(), before.cells.size()); ++i) {
        if (last_.cells[i].empty()) last_.cells[i] = before.cells[i];
      }
      if (roles_.name && polygon_.outer.empty()) name_ = last_.cell(*roles_.name);
    }
    contents_.append(ring_, point, row.line.data());
    see_weight(row);
  }

  // The rows of one feature give it one weight.
  void see_weight(const Row& row) {
    if (!weight_) return;
    const std::string_view cell = row.cell(*weight_);
    if (feature_.row == 0 || (feature_.weight.empty() && !cell.empty())) {
      feature_.weight = cell;
      feature_.row = row.number;
    } else if (!cell.empty() && cell != feature_.weight) {
      contents_.fail(row.line.data(),
                     fmt::format("the weight is {}, but {} in another row of the same shape",
                                 quoted(cell), quoted(feature_.weight)));
    }
  }

  void finish() {
    if (!ring_.empty()) end_ring(true, true);
  }

 private:
  void end_ring(bool ends_part, bool ends_feature) {
    if (as_paths_) {
      contents_.add_line(std::exchange(ring_, {}));
    } else {
      refuse_second_ring(ring_);
      contents_.add_ring(polygon_, std::exchange(ring_, {}));
      if (ends_part) contents_.add_polygon(std::exchange(polygon_, {}));
    }
    if (ends_feature) {
      feature_.name = one_name_ && !contents_.lists_records ? unescaped(name_) : "";
      contents_.end_feature(std::exchange(feature_, {}));
    }
    one_name_ = true;
  }

  Contents& contents_;
  const Roles& roles_;
  Column weight_;
  bool as_paths_;
  Properties feature_;
  Polygon polygon_;
  Ring ring_;
  Row last_;
  std::string_view name_;  // of the last outer ring
  bool one_name_ = true;
};

struct Vertex {
  std::array<std::uint32_t, 3> ring;  // at each level, by first appearance
  double order;
  Point point;
  const char* row;
  std::size_t number;  // of the row
};

std::vector<Vertex> sorted_vertices(Contents& contents, const TablePlan& plan, const Roles& roles) {
  std::vector<Vertex> vertices;
  std::map<std::pair<std::uint32_t, std::string_view>, std::uint32_t> numbers;
  std::array<std::string_view, 3> values;
  for_each_point(contents, plan, false, [&](const Row& row, Point point) {
    Vertex vertex = {{}, static_cast<double>(vertices.size()), point, row.line.data(), row.number};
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

void read_vertices(Contents& contents, const TablePlan& plan, bool as_paths) {
  Roles roles = roles_of(contents, plan);
  if (plan.name) roles.name = plan.name;
  Joiner joiner(contents, roles, plan.weight, as_paths);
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
    row.number = top->number;
    for (Row own; first != last; ++first) {
      joiner.add(row, first->point);
      if (!plan.weight) continue;
      Rows({first->row, end}, plan.separator).next(own);
      own.number = first->number;
      joiner.see_weight(own);
    }
  }
  joiner.finish();
}

}  // namespace cdcp::io
