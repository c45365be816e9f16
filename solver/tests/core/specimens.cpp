#include "specimens.hpp"

#include <algorithm>
#include <cmath>

namespace cdcp::test {
namespace {

Point at(const Box& box, double x, double y) {
  return {box.min.x + x * (box.max.x - box.min.x), box.min.y + y * (box.max.y - box.min.y)};
}

Ring comb(int teeth) {
  Ring ring = {{0, -1}, {2.0 * teeth - 1, -1}};
  for (int i = teeth; i-- > 0;) {
    const double x = 2.0 * i;
    ring.insert(ring.end(), {{x + 1, 7.0 + i % 3}, {x, 8}});
    if (i > 0) ring.insert(ring.end(), {{x, 0}, {x - 1, 0}});
  }
  return ring;
}

std::vector<Polygon> islets() {
  std::vector<Polygon> parts;
  Dice dice(1);
  for (const Point middle : lattice({{0, 0}, {20, 12}}, 4, 3))
    parts.push_back({mapped(wheel(5), {0.2 + dice.unit(), 0}, {0.3, 1}, middle)});
  return parts;
}

std::vector<Specimen> make_specimens() {
  const auto wkt = [](const char* text) { return Region(parse_wkt(text)); };
  return {
      {"square", wkt("POLYGON ((0 0, 1 0, 1 1, 0 1))")},
      {"triangle", wkt("POLYGON ((-3 -1, 9 1.5, 2 7))")},
      {"hexagon", wkt("POLYGON ((0 1, 2 0, 3 0, 4 0, 6 1, 6 3, 3 5, 0 4))")},
      {"ellipse", Region(mapped(wheel(40), {3, 1}, {-0.5, 1.2}))},
      {"disk", Region(wheel(48))},
      {"needle", wkt("POLYGON ((0 0, 100 70, 50 35.001))")},
      {"far plot",
       wkt("POLYGON ((-500000.1 5e6, -499960 5000003, -499970 5000030, -500003 5000021))")},
      {"ell", wkt("POLYGON ((0 0, 10 0, 10 4, 4 4, 4 9, 0 9))")},
      {"horseshoe", wkt("POLYGON ((0 0, 9 0.5, 9.5 8, 8 8, 7.5 2, 2 1.5, 1.5 7, 0.5 7.5))")},
      {"star", Region(wheel(22, 0.15))},
      {"comb", Region(mapped(comb(9), {1, 0.2}, {0.3, 1}))},
      {"lake",
       wkt("POLYGON ((0 0, 12 1, 11 10, -1 9), (2 2, 9 3, 8 8, 3 7), (10 2, 11 2, 10.5 4))")},
      {"overlap", wkt("MULTIPOLYGON (((0 0, 6 1, 5 5, 0 4), (1 1, 3 1, 0 4)), ((4 2, 9 0, 8 7)), "
                      "((9 0, 12 0, 11 2)), ((14 5, 15 5, 15 7)))")},
      {"islets", Region(islets())},
      {"streets",
       Region::of_lines({{{0, 0}, {5, 1}, {9, 0}}, {{4, -3}, {5, 6}}, {{8, 3}, {11, 7}}})},
      {"farms", Region::of_points(Dice(2).many_in(30, {{-4, 1}, {5, 7}}))},
      {"segment", Region({{1, 2}, {4, 6}})},
      {"point", Region({{3, -2}})},
  };
}

}  // namespace

double Dice::unit() {
  state_ = state_ * 6'364'136'223'846'793'005U + 1'442'695'040'888'963'407U;
  return static_cast<double>(state_ >> 11U) * 0x1p-53;
}

Point Dice::in(const Box& box, double margin, int steps) {
  const auto share = [&] {
    const double drawn = unit() * (1 + 2 * margin) - margin;
    return steps > 0 ? std::round(drawn * steps) / steps : drawn;
  };
  const double x = share();
  return at(box, x, share());
}

Ring Dice::many_in(std::size_t count, const Box& box, double margin, int steps) {
  Ring points(count);
  for (Point& point : points) point = in(box, margin, steps);
  return points;
}

// By the tangent of half the angle, on the right half and then on the left.
Ring wheel(int count, double dent) {
  Ring ring;
  for (int i = 0; i < count; ++i) {
    const bool is_left = 2 * i >= count;
    const double t = 4.0 * i / count - (is_left ? 3 : 1);
    const double size = (i % 2 == 0 ? 1 : dent) * (is_left ? -1 : 1) / (1 + t * t);
    ring.push_back({size * (1 - t * t), size * 2 * t});
  }
  return ring;
}

Ring lattice(const Box& box, int columns, int rows) {
  Ring points;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column)
      points.push_back(at(box, (column + 0.25 + 0.5 * (row % 2)) / columns, (row + 0.5) / rows));
  }
  return points;
}

Ring mapped(Ring ring, Point of_x, Point of_y, Point shift) {
  for (Point& p : ring)
    p = {of_x.x * p.x + of_x.y * p.y + shift.x, of_y.x * p.x + of_y.y * p.y + shift.y};
  return ring;
}

const std::vector<Specimen>& specimens() {
  static const std::vector<Specimen> all = make_specimens();
  return all;
}

const Region& specimen(std::string_view name) {
  const auto found = std::ranges::find(specimens(), name, &Specimen::name);
  return specimens().at(found - specimens().begin()).region;
}

}  // namespace cdcp::test
