#include "support/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace cdcp::fuzz {
namespace {

constexpr std::size_t most_vertices = 400;

Point between(Point from, Point to, double share) {
  return {from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

// Sums the series of e^(i·angle), as the last bit of std::sin and std::cos varies between machines.
Point on_circle(Point middle, double radius, double turns) {
  const double quarters = std::round(4 * turns);
  const double angle = std::numbers::pi / 2 * (4 * turns - quarters);
  Point way = {1, 0};
  for (int n = 18; n > 0; --n) way = {1 - way.y * angle / n, way.x * angle / n};
  for (int quarter = 0; quarter < quarters; ++quarter) way = {-way.y, way.x};
  return {middle.x + radius * way.x, middle.y + radius * way.y};
}

Point before_last(const Ring& ring) { return ring[ring.size() < 2 ? 0 : ring.size() - 2]; }

// Makes a star-shaped ring of any points, which a fuzzer would otherwise rarely draw uncrossed.
void sort_by_angle(Ring& ring) {
  Point sum;
  for (const Point point : ring) sum = {sum.x + point.x, sum.y + point.y};
  const auto count = static_cast<double>(ring.size());
  // Not the angle itself, but in the same order.
  const auto angle = [&](Point p) {
    const Point way = {p.x * count - sum.x, p.y * count - sum.y};
    return way == Point{} ? 0
                          : std::copysign(1 - way.x / (std::abs(way.x) + std::abs(way.y)), way.y);
  };
  std::stable_sort(ring.begin(), ring.end(), [&](Point a, Point b) { return angle(a) < angle(b); });
}

// Teeth along the way from the ring's last vertex to `to`.
void add_comb(Ring& ring, Point to, int teeth, double depth) {
  const Point from = ring.back();
  const Point out = {(from.y - to.y) * depth, (to.x - from.x) * depth};
  for (int step = 1; step <= 2 * teeth; ++step) {
    const Point foot = between(from, to, step / (2.0 * teeth + 1));
    const Point tip = {foot.x + out.x, foot.y + out.y};
    ring.insert(ring.end(), {step % 2 == 1 ? foot : tip, step % 2 == 1 ? tip : foot});
  }
  ring.push_back(to);
}

double nudged(double value, int ulps) {
  const double towards = std::copysign(std::numeric_limits<double>::infinity(), ulps);
  for (int step = 0; step < std::abs(ulps); ++step) value = std::nextafter(value, towards);
  return value;
}

}  // namespace

Canvas::Canvas(Bytes& bytes) {
  const int grid = bytes.byte();
  lines_ = 256 >> (grid % 8);
  // Tenths and thirds are in line as decimals, but not as doubles.
  divisor_ = std::array{1.0, 1.0, 10.0, 3.0}[grid / 8 % 4];

  const int squeeze = bytes.byte();
  if (squeeze >= 128) squeeze_ = std::ldexp(1, -(squeeze - 128) / 2);

  // The tangent of half the angle; a tiny one leaves sides nearly parallel to the axes.
  const int turn = bytes.byte();
  const double tangent = turn < 64    ? 0
                         : turn < 224 ? (turn - 144) / 32.0
                                      : std::ldexp(1, 2 * (223 - turn));
  turn_ = {(1 - tangent * tangent) / (1 + tangent * tangent),
           2 * tangent / (1 + tangent * tangent)};

  // From subnormal sizes to past the limit on coordinates.
  const int scale = bytes.byte();
  const int exponent = scale < 64    ? 0
                       : scale < 128 ? scale - 96
                       : scale < 192 ? (scale - 127) * -17 + 12
                                     : (scale - 191) * 5 + 8;
  scale_ = std::ldexp(1, exponent);

  // Up to 2⁶³ grid steps away, where the whole shape is within one ulp.
  const int distance = bytes.byte();
  const int x = bytes.signed_byte();
  const int y = bytes.signed_byte();
  if (distance >= 128) {
    offset_ = {std::ldexp(x, (distance - 128) / 2 - 7), std::ldexp(y, (distance - 128) / 2 - 7)};
  }
}

Point Canvas::grid_point(int x, int y) const { return {1.0 * (x % lines_), 1.0 * (y % lines_)}; }

Point Canvas::place(Point point) const {
  const double x = point.x / divisor_;
  const double y = point.y / divisor_ * squeeze_;
  return {(turn_.x * x - turn_.y * y + offset_.x) * scale_,
          (turn_.y * x + turn_.x * y + offset_.y) * scale_};
}

std::vector<Polygon> Canvas::place(std::vector<Polygon> drawing) const {
  for (Polygon& part : drawing) {
    for (Point& point : part.outer) point = place(point);
    for (Ring& hole : part.holes) {
      for (Point& point : hole) point = place(point);
    }
  }
  return drawing;
}

bool Canvas::is_exact() const {
  return divisor_ == 1 && squeeze_ == 1 && turn_.y == 0 && scale_ > 1e-90 && scale_ < 1e90 &&
         std::abs(offset_.x) + std::abs(offset_.y) < 1e6;
}

std::vector<Point> decode_points(Bytes& bytes, const Canvas& canvas, std::size_t most) {
  const double half = canvas.lines() / 2.0;
  std::vector<Point> points;
  while (!bytes.empty() && points.size() < most) {
    const int step = bytes.byte() % 16;
    const int a = bytes.byte();
    const int b = bytes.byte();
    if (step == 15) break;
    if (step == 8) {
      points.push_back(canvas.place(on_circle({half, half}, half, (a * 256 + b) / 65536.0)));
    } else if (step == 9) {
      const int sides = 3 + a % (a < 224 ? 14 : 256);
      for (int i = 0; i < sides; ++i) {
        points.push_back(
            canvas.place(on_circle({half, half}, half * (256 - b) / 256, 1.0 * i / sides)));
      }
    } else if (step < 8 || points.empty()) {
      points.push_back(canvas.place(canvas.grid_point(a, b)));
    } else if (step == 10) {
      points.push_back({nudged(points.back().x, a % 9 - 4), nudged(points.back().y, b % 9 - 4)});
    } else if (step == 11) {
      // Closer than any grid, but further than rounding.
      const Point towards = canvas.place(on_circle({half, half}, 2 * half, b / 256.0));
      points.push_back(between(points.back(), towards, std::ldexp(1, -(a % 56))));
    } else if (step == 12) {
      const Point from = before_last(points);
      const Point to = points.back();
      for (int i = 1; i <= 1 + a % 32; ++i) {
        const Point point = between(from, to, i / (2.0 + a % 32));
        points.push_back({point.x, nudged(point.y, b % 4 * (i % 3 - 1))});
      }
    } else if (step == 13) {
      points.push_back(between(before_last(points), points.back(), (a * 256 + b) / 16384.0));
    } else {
      const Point corner = canvas.grid_point(a, b);
      for (const Point point : {Point{}, {corner.x, 0}, corner, {0, corner.y}}) {
        points.push_back(canvas.place(point));
      }
    }
  }
  if (points.empty()) points.push_back(canvas.place(Point{}));
  points.resize(std::min(points.size(), most));
  return points;
}

Ring decode_roughened(Bytes& bytes, Ring convex) {
  // Each side is roughened from its true ends, so errors never add up past the 8 ulp allowed.
  std::vector<Ring> sides(convex.size());
  std::size_t start = 0;
  bool reversed = false;
  bool closed = false;
  while (!bytes.empty()) {
    const int step = bytes.byte() % 6;
    const std::size_t side = static_cast<std::size_t>(bytes.byte()) % convex.size();
    const int amount = bytes.byte();
    const Point from = convex[side];
    if (step == 0) start = static_cast<std::size_t>(amount);
    if (step == 1) reversed = !reversed;
    if (step == 2) closed = !closed;
    if (step == 3) sides[side].assign(1 + amount % 4, from);
    if (step == 4)
      sides[side] = {{nudged(from.x, amount % 3 - 1), nudged(from.y, amount / 3 % 3 - 1)}};
    if (step == 5) {
      sides[side].clear();
      for (int i = 1; i <= 1 + amount % 16; ++i) {
        sides[side].push_back(
            between(from, convex[(side + 1) % convex.size()], i / (2.0 + amount % 16)));
      }
    }
  }
  Ring ring;
  for (std::size_t side = 0; side < convex.size(); ++side) {
    ring.push_back(convex[side]);
    ring.insert(ring.end(), sides[side].begin(), sides[side].end());
  }
  std::rotate(ring.begin(), ring.begin() + static_cast<std::ptrdiff_t>(start % ring.size()),
              ring.end());
  if (reversed) std::reverse(ring.begin(), ring.end());
  if (closed) ring.push_back(ring.front());
  return ring;
}

std::vector<Polygon> decode_drawing(Bytes& bytes, const Canvas& canvas) {
  std::vector<Polygon> parts = {{{canvas.grid_point(0, 0)}}};
  Ring* ring = &parts.back().outer;
  std::size_t vertices = 0;
  while (!bytes.empty() && vertices + ring->size() < most_vertices) {
    const int code = bytes.byte();
    const int a = bytes.byte();
    const int b = bytes.byte();
    const int step = code % 16;
    const int amount = code / 16;
    const Point last = ring->back();
    const Point point = canvas.grid_point(a, b);
    if (step < 6) {
      ring->push_back(point);
    } else if (step == 6) {
      ring->insert(ring->end(), {{point.x, last.y}, point});
    } else if (step == 7) {
      ring->insert(ring->end(), {{point.x, last.y}, point, {last.x, point.y}});
    } else if (step == 8) {
      vertices += ring->size();
      ring = &parts.emplace_back(Polygon{{point}}).outer;
    } else if (step == 9) {
      vertices += ring->size();
      ring = &parts.back().holes.emplace_back(1, point);
    } else if (step == 10) {
      ring->insert(ring->end(), {point, last});
    } else if (step == 11) {
      sort_by_angle(*ring);
    } else if (step == 12) {
      add_comb(*ring, point, 1 + amount % 8, amount < 8 ? 0.125 : -0.5);
    } else if (step == 13) {
      // A star about the last vertex takes the ring's place; the rare large one is a rough coast.
      const int count = amount < 15 ? 3 + amount : 300;
      ring->clear();
      for (int i = 0; i < count; ++i) {
        ring->push_back(on_circle(last, i % 2 == 0 ? point.x : point.y, 1.0 * i / count));
      }
    } else if (step == 14) {
      ring->back() = {nudged(last.x, a % 9 - 4), nudged(last.y, b % 9 - 4)};
    } else {
      ring->push_back(between(last, point, std::ldexp(1, -1 - 3 * amount)));
    }
  }
  return parts;
}

}  // namespace cdcp::fuzz
