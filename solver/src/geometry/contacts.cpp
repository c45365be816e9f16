#include "geometry/contacts.hpp"

#include <utility>

#include "geometry/side_tree.hpp"

namespace cdcp::detail {

std::size_t join_contacts(std::span<Ring* const> rings, const Joining& joining) {
  std::vector<Ring> given;
  std::vector<SideTree::Side> flat;
  for (const Ring* ring : rings) {
    for (std::uint32_t i = 0; i < ring->size(); ++i) {
      const Point p = joining.flatten((*ring)[i]);
      flat.push_back({p, p, static_cast<std::uint32_t>(given.size()), i});
    }
    given.push_back(*ring);
  }
  if (flat.empty()) return 0;
  // Sides that all lie along each other would take quadratic time and space. They stay unjoined.
  std::ptrdiff_t steps_left = 400 * std::ssize(flat) + 100'000;
  const std::size_t most = 2 * flat.size() + 1000;
  const SideTree tree(std::move(flat));
  std::size_t joined = 0;
  for (Ring* ring : rings) {
    for_each_side(std::exchange(*ring, {}), [&](Point a, Point b) {
      ring->push_back(a);
      const Point from = joining.flatten(a);
      const Point to = joining.flatten(b);
      if (from == to) return;
      const double reach = joining.reach(a, b);
      const double length = world_distance(from, to);
      const Point along = (1 / length) * (to - from);
      const auto is_apart = [&](const Box& box) {
        const Point offset = middle(box) - 0.5 * (from + to);
        const double size = world_distance(box.min, box.max) / 2 + reach;
        return std::abs(cross(along, offset)) > size ||
               std::abs(dot(along, offset)) > length / 2 + size;
      };
      std::vector<std::pair<double, Point>> found;
      tree.best_first(
          [&](const Box& box) {
            return --steps_left < 0 || joined > most || is_apart(box) ? 2 : 0;
          },
          [] { return 1; },
          [&](const SideTree::Side& near) {
            const Ring& own = given[near.ring];
            const Touch touch = {a,
                                 b,
                                 own[(near.index + own.size() - 1) % own.size()],
                                 own[near.index],
                                 own[(near.index + 1) % own.size()],
                                 cross(along, near.from - from),
                                 rings[near.ring] == ring};
            const double at = dot(along, near.from - from);
            if (touch.vertex != a && touch.vertex != b && at > 0 && at < length &&
                std::abs(touch.left) <= reach && (!joining.accepts || joining.accepts(touch))) {
              found.emplace_back(at, touch.vertex);
              ++joined;
            }
          });
      std::sort(found.begin(), found.end(), [](const auto& p, const auto& q) {
        return p.first != q.first ? p.first < q.first : xy_less(p.second, q.second);
      });
      for (const auto& contact : found) ring->push_back(contact.second);
    });
  }
  return joined;
}

std::size_t close_seams(std::span<Ring* const> rings, std::function<double(Point, Point)> reach) {
  if (rings.size() < 2) return 0;
  // The vertex itself may be off by the reach, which tilts the way from it.
  const auto runs_along = [&](const Touch& touch) {
    const double length = world_distance(touch.a, touch.b);
    const auto is_in_line = [&](Point p) {
      return std::abs(cross((1 / length) * (touch.b - touch.a), p - touch.a)) <=
             2 * reach(touch.a, touch.b) * (1 + world_distance(p, touch.vertex) / length);
    };
    return !touch.is_own && (is_in_line(touch.before) || is_in_line(touch.after));
  };
  return join_contacts(rings, {reach, runs_along});
}

}  // namespace cdcp::detail
