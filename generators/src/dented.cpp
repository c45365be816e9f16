// The families with dents, holes or several parts. Each is valid by construction.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "cdcp_generators/transforms.hpp"
#include "makers.hpp"

namespace cdcp::generators {
namespace {

// Halves the first side until the ring has n vertices, for shapes that come in steps of 2 or 4.
Parts padded(Ring ring, std::size_t n) {
  while (ring.size() < n) ring.insert(ring.begin() + 1, between(ring[0], ring[1], 0.5));
  return one_part(std::move(ring));
}

// A bumpy ring within `radius` of `middle`. Neighbours are under half a turn apart, so it is
// simple.
Ring blob(std::size_t n, Point middle, double radius, Random& random) {
  const double start = random.unit();
  const double bump = std::min(0.4, 4 / real(n));
  Ring ring;
  for (std::size_t i = 0; i < n; ++i) {
    const double turns = start + (real(i) + random.uniform(0, 0.4)) / real(n);
    ring.push_back(polar(middle, radius * random.uniform(1 - bump, 1), turns));
  }
  return ring;
}

// Shares n vertices among `count` rings.
std::size_t share(std::size_t n, std::size_t count, std::size_t index) {
  return (n + index) / count;
}

// `count` different cells of a side × side grid, as their lower left corners.
std::vector<Point> some_cells(std::size_t count, std::size_t side, Random& random) {
  std::vector<Point> cells;
  for (std::size_t row = 0; row < side; ++row) {
    for (std::size_t column = 0; column < side; ++column)
      cells.push_back({real(column), real(row)});
  }
  random.shuffle(cells);
  cells.resize(count);
  return cells;
}

std::size_t grid_side(std::size_t count) {
  return static_cast<std::size_t>(std::ceil(std::sqrt(real(count))));
}

// Blobs with n vertices in all, each in a cell of its own within the unit square.
std::vector<Ring> scattered_blobs(std::size_t n, std::size_t count, Random& random) {
  const std::size_t side = grid_side(count);
  std::vector<Ring> rings;
  for (const Point cell : some_cells(count, side, random)) {
    const double radius = random.chance(0.7) ? random.uniform(0.3, 0.48)  //
                                             : random.log_uniform(0.01, 0.3);
    const double play = 0.49 - radius;
    const Point middle{(cell.x + 0.5 + random.uniform(-play, play)) / real(side),
                       (cell.y + 0.5 + random.uniform(-play, play)) / real(side)};
    rings.push_back(blob(share(n, count, rings.size()), middle, radius / real(side), random));
  }
  return rings;
}

}  // namespace

Parts star(std::size_t n, Random& random) {
  const double waist = random.uniform(0.03, 0.12);
  Ring ring;
  for (std::size_t i = 0; i < n; ++i) {
    const double radius = i % 2 == 0 ? random.uniform(0.35, 0.5) : waist * random.uniform(0.7, 1);
    ring.push_back(polar({}, radius, (real(i) + random.uniform(0, 0.2)) / real(n)));
  }
  return one_part(std::move(ring));
}

Parts comb(std::size_t n, Random& random) {
  const std::size_t teeth = n / 4;
  const double bar = random.log_uniform(0.01, 0.25);
  const double width = random.uniform(0.1, 0.9);
  const auto x = [&](double pitches) { return pitches / (real(teeth - 1) + width); };
  Ring ring{{0, 0}, {1, 0}};
  for (std::size_t tooth = teeth; tooth-- > 0;) {
    const double top = random.uniform(0.5, 1);
    if (tooth + 1 < teeth) ring.push_back({x(real(tooth) + width), bar});
    ring.push_back({x(real(tooth) + width), top});
    ring.push_back({x(real(tooth)), top});
    if (tooth > 0) ring.push_back({x(real(tooth)), bar});
  }
  return padded(std::move(ring), n);
}

// A whole number of steps per turn puts the vertices of all windings on the same rays, so that no
// side can cut across the next winding.
Parts spiral(std::size_t n, Random& random) {
  const std::size_t wall = n / 2;
  const auto per_turn =
      static_cast<std::size_t>(std::max(5.0, real(wall) / random.uniform(1.2, 5)));
  const double width = random.uniform(0.1, 0.8);
  const double pitch = 0.5 / (real(wall) / real(per_turn) + 1.5);
  Ring ring(2 * wall);
  for (std::size_t i = 0; i < wall; ++i) {
    const double turns = real(i) / real(per_turn);
    ring[i] = polar({}, pitch * (0.5 + turns + width), turns);
    ring[2 * wall - 1 - i] = polar({}, pitch * (0.5 + turns), turns);
  }
  return padded(std::move(ring), n);
}

// Both walls run from left to right, one above the other.
Parts corridor(std::size_t n, Random& random) {
  const std::size_t wall = n / 2;
  const double width = random.log_uniform(0.003, 0.1);
  const double stride = 1 / std::sqrt(real(wall));
  Ring ring(2 * wall);
  double level = 0;
  for (std::size_t i = 0; i < wall; ++i) {
    const double x = real(i) / real(wall - 1);
    level += stride * random.uniform(-1, 1);
    const double half = random.chance(0.15) ? 2 * width : width / 2;
    ring[i] = {x, level - half};
    ring[2 * wall - 1 - i] = {x, level + half};
  }
  return padded(std::move(ring), n);
}

Parts holes(std::size_t n, Random& random) {
  const std::size_t count = random.log_count(1, std::min<std::size_t>((n - 4) / 3, 1000));
  const auto margin = [&] { return random.log_uniform(0.001, 0.2); };
  Polygon field{{{-margin(), -margin()},
                 {1 + margin(), -margin()},
                 {1 + margin(), 1 + margin()},
                 {-margin(), 1 + margin()}},
                scattered_blobs(n - 4, count, random)};
  for (Ring& hole : field.holes) std::reverse(hole.begin(), hole.end());
  return {field};
}

Parts archipelago(std::size_t n, Random& random) {
  const std::size_t count = random.log_count(2, std::min<std::size_t>(n / 3, 1000));
  Parts parts;
  for (Ring& ring : scattered_blobs(n, count, random)) parts.push_back({std::move(ring)});
  return parts;
}

Parts tiles(std::size_t n, Random& random) {
  Parts parts;
  for (const auto [x, y] : some_cells(n / 4, grid_side(n / 4 + n / 12), random)) {
    parts.push_back({{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}});
  }
  return parts;
}

Parts overlaps(std::size_t n, Random& random) {
  const std::size_t count = random.log_count(2, std::min<std::size_t>(n / 3, 8));
  Parts parts;
  for (std::size_t i = 0; i < count; ++i) {
    Parts part = ellipse(share(n, count, i), random);
    part = turned(std::move(part), random.unit());
    parts.push_back(moved(std::move(part), {random.unit() / 2, random.unit() / 2}).front());
  }
  return parts;
}

// Each spike runs straight out from the middle, and returns to the vertex that it left.
Parts spikes(std::size_t n, Random& random) {
  const std::size_t count = random.log_count(1, std::min(n / 3, (n - 3) / 2));
  const Ring body = blob(n - 2 * count, {}, 0.25, random);
  Ring ring;
  for (std::size_t i = 0; i < body.size(); ++i) {
    ring.push_back(body[i]);
    if (i * count / body.size() == (i + 1) * count / body.size()) continue;
    ring.push_back(between({}, body[i], random.uniform(1.5, 3)));
    ring.push_back(body[i]);
  }
  return one_part(std::move(ring));
}

}  // namespace cdcp::generators
