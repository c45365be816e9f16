#include <algorithm>
#include <cmath>
#include <functional>

#include "case.hpp"
#include "cdcp_generators/families.hpp"
#include "cdcp_oracle/oracle.hpp"

namespace cdcp::props {

std::vector<Point> draw_layout(const Parts& region, std::size_t count, std::uint64_t seed) {
  using generators::direction;
  generators::Random random(seed);
  const std::vector<Point> corners = generators::vertices(region);
  const double diameter = oracle::measure(region).diameter;
  const double size = diameter > 0 ? diameter : std::abs(corners[0].x);

  const auto step = [](Point from, double length, Point way) {
    return Point{from.x + length * way.x, from.y + length * way.y};
  };
  const auto between = [&](Point a, Point b, double share) {
    return step(a, share, {b.x - a.x, b.y - a.y});
  };
  const auto near = [&](Point middle, double reach) {
    const double length = reach * random.unit();
    return step(middle, length, direction(random.unit()));
  };
  const auto in_hull = [&] {
    const Point three[] = {random.pick(corners), random.pick(corners), random.pick(corners)};
    const Point on_chord = between(three[0], three[1], random.unit());
    return between(three[2], on_chord, std::sqrt(random.unit()));
  };
  const auto on_outline = [&] {
    const std::size_t side = random.below(corners.size());
    return between(corners[side], corners[(side + 1) % corners.size()], random.unit());
  };

  std::vector<Point> layout;
  while (layout.size() < count) {
    const std::size_t left = count - layout.size();
    const std::size_t batch = random.chance(0.6) ? left : 1 + random.below(left);
    const Point anchors[] = {in_hull(), in_hull(), random.pick(corners)};
    const Point middle = anchors[0];
    const double tight = size * random.log_uniform(1e-15, 0.1);
    const double wide = size * random.uniform(0.05, 1);
    const Point way = direction(random.chance(0.5) ? 0.25 : random.unit());
    const auto columns = static_cast<std::size_t>(std::ceil(std::sqrt(batch)));
    const auto share = [](std::size_t i, std::size_t of) {
      return static_cast<double>(i) / static_cast<double>(of);
    };
    const std::function<Point(std::size_t)> patterns[] = {
        [&](std::size_t) { return in_hull(); },
        [&](std::size_t) { return near(middle, size); },
        [&](std::size_t) { return near(middle, size * random.log_uniform(1, 1e6)); },
        [&](std::size_t) { return random.pick(corners); },
        [&](std::size_t) { return on_outline(); },
        [&](std::size_t) { return near(on_outline(), tight); },
        [&](std::size_t) { return near(middle, tight); },
        [&](std::size_t) { return near(random.pick(anchors), tight); },
        [&](std::size_t) { return layout.empty() ? middle : random.pick(layout); },
        [&](std::size_t) { return between(middle, anchors[2], random.unit()); },
        [&](std::size_t i) { return step(middle, wide * (2 * share(i, batch) - 1), way); },
        [&](std::size_t i) { return step(middle, wide, direction(share(i, batch))); },
        [&](std::size_t i) {
          const Point row = step(middle, 2 * wide * (share(i / columns, columns) - 0.5), way);
          return step(row, 2 * wide * (share(i % columns, columns) - 0.5), {way.y, -way.x});
        },
    };
    const auto pattern = random.pick(patterns);
    for (std::size_t i = 0; i < batch; ++i) layout.push_back(pattern(i));
  }
  if (random.chance(0.5)) random.shuffle(layout);
  return layout;
}

}  // namespace cdcp::props
