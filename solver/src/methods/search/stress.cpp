#include "methods/search/stress.hpp"

#include <algorithm>

#include "methods/search/tuning.hpp"

namespace cdcp::detail {

Stress::Stress(const Terrain& terrain, std::size_t k, double link_ratio)
    : terrain_(terrain),
      k_(k + terrain.fixed().size()),
      link_ratio_(link_ratio),
      mesh_(terrain.arena(), k_),
      first_cells_(terrain.rings().size()),
      wide_(2 * k_ + 4),
      clearings_(terrain.has_own_ground() ? k : 0) {
  if (terrain.fixed().empty()) return;
  all_centers_.resize(k);
  all_centers_.insert(all_centers_.end(), terrain.fixed().begin(), terrain.fixed().end());
  all_gradients_.resize(k_);
}

double Stress::work() const {
  return static_cast<double>(steps_ + 6 * (k_ + 4) * mesh_.rebuilds());
}

Stress::Reading Stress::evaluate(std::span<const Point> centers, double radius, bool relink,
                                 std::span<Point> gradient) {
  steps_ += k_ + 4;
  violations_.clear();
  const bool any_fixed = centers.size() < k_;
  if (any_fixed) std::copy(centers.begin(), centers.end(), all_centers_.begin());
  if (!(radius > 0) || !mesh_.move_to(any_fixed ? all_centers_ : centers)) return {infinity, 0};
  radius_ = radius;
  reading_ = {0, 0};
  gradient_ = any_fixed ? all_gradients_.data() : gradient.data();
  std::fill_n(gradient_, k_, Point{});
  add_interior();
  for (std::size_t i = 0; i < first_cells_.size(); ++i) {
    add_outline(terrain_.rings()[i], first_cells_[i]);
  }
  // Disks in one piece of land that cover it are linked by two radii in any case.
  const bool implied = link_ratio_ >= 2 && first_cells_.size() == 1 && !any_fixed;
  if (!implied && terrain_.link_rule().networks < k_) {
    if (relink) find_links();
    add_links();
  }
  if (!terrain_.projection_is_safe()) add_strays(centers);
  if (any_fixed) std::copy_n(gradient_, gradient.size(), gradient.begin());
  return reading_;
}

// Counts a corner beyond the radius. Returns its penalty's gradient per unit of (center − place).
inline double Stress::strain(Point place, double distance2) {
  const double distance = std::sqrt(distance2);
  const double excess = distance - radius_;
  reading_.penalty += square(excess);
  reading_.pull += 2 * excess;
  violations_.push_back({place, excess});
  return 2 * excess / distance;
}

// A Voronoi vertex moves with its three centers, which share the pull by its barycentric weights.
void Stress::add_interior() {
  const std::span<const MovingMesh::Triangle> triangles = mesh_.triangles();
  const double radius2 = square(radius_);
  std::size_t count = 0;
  for (std::uint32_t i = 0; i < triangles.size(); ++i) {
    wide_[count] = i;
    count += triangles[i].radius2 > radius2 ? 1 : 0;
  }
  for (const std::uint32_t index : std::span(wide_).first(count)) {
    const MovingMesh::Triangle& t = triangles[index];
    const auto [i, j, k] = t.corner;
    if (!mesh_.is_center(std::max({i, j, k})) || !terrain_.contains(t.center)) continue;
    if (t.twice_area <= 0) continue;
    const Point a = mesh_.point(i) - t.center;
    const Point b = mesh_.point(j) - t.center;
    const Point c = mesh_.point(k) - t.center;
    const double pull = strain(t.center, t.radius2) / t.twice_area;
    gradient_[i] += (pull * cross(b, c)) * a;
    gradient_[j] += (pull * cross(c, a)) * b;
    gradient_[k] += (pull * cross(a, b)) * c;
  }
}

// Walks each side from cell to cell. Its corners are the vertices, which stay put, and the places
// p = from + t·step where it passes from the cell of a center a to that of a center b.
//
// There |a − p| = |b − p| = d. Write left = a − p and right = b − p, and differentiate both
// squares:
//   d·δd = left·δa − (left·step) δt = right·δb − (right·step) δt.
// With speed = (b − a)·step and share = right·step / speed, the mix of share times the first and
// 1 − share times the second is free of δt:
//   d·δd = share·left·δa + (1 − share)·right·δb.
void Stress::add_outline(const Ring& ring, std::uint32_t& first_cell) {
  std::uint32_t cell = first_cell;
  do {
    first_cell = cell;
    mesh_.for_each_neighbor(first_cell, [&](std::uint32_t other) {
      if (norm2(mesh_.point(other) - ring[0]) >= norm2(mesh_.point(cell) - ring[0])) return;
      if (mesh_.is_center(other)) cell = other;
    });
  } while (cell != first_cell);

  const double radius2 = square(radius_);
  std::size_t visits = 0;
  for_each_side(ring, [&](Point from, Point to) {
    const Point step = to - from;
    const Point reach = mesh_.point(cell) - from;
    if (norm2(reach) > radius2) gradient_[cell] += strain(from, norm2(reach)) * reach;
    for (std::size_t crossed = 0; crossed < k_; ++crossed) {
      ++visits;
      const Point center = mesh_.point(cell);
      const Point start = from - center;
      // The side leaves the cell at the least room / speed.
      double room = 1;
      double speed = 1;
      std::uint32_t entered = cell;
      mesh_.for_each_neighbor(cell, [&](std::uint32_t other) {
        const Point apart = mesh_.point(other) - center;
        const double its_speed = dot(step, apart);
        const double its_room = dot(0.5 * apart - start, apart);
        if (its_room * speed < room * its_speed && its_speed > 0) {
          room = its_room;
          speed = its_speed;
          entered = other;
        }
      });
      if (entered == cell || !mesh_.is_center(entered)) return;
      const Point place = from + std::max(room / speed, 0.0) * step;
      const Point left = center - place;
      if (norm2(left) > radius2) {
        const Point right = mesh_.point(entered) - place;
        const double share = dot(right, step) / speed;
        // Otherwise the distance grows along the side past this corner, to one that matters more.
        if (share >= 0 && share <= 1) {
          const double pull = strain(place, norm2(left));
          gradient_[cell] += (pull * share) * left;
          gradient_[entered] += (pull * (1 - share)) * right;
        }
      }
      cell = entered;
    }
  });
  steps_ += (visits + 1) / 2;
}

// Kruskal's method, in bands of length, so that most edges are dropped before they are sorted.
void Stress::find_links() {
  steps_ += k_;
  links_.clear();
  joined_.reset(k_);
  const LinkRule rule = terrain_.link_rule();
  const auto first_fixed = static_cast<std::uint32_t>(k_ - terrain_.fixed().size());
  for (std::uint32_t i = 1; i < rule.gateways; ++i) joined_.unite(first_fixed, first_fixed + i);
  double low = -1;
  for (const double high : {square(tuning::short_link * link_ratio_ * radius_), infinity}) {
    edges_.clear();
    for (const MovingMesh::Triangle& t : mesh_.triangles()) {
      for (int i = 0; i < 3; ++i) {
        const Link link = {t.corner[i], t.corner[i == 2 ? 0 : i + 1]};
        const double length2 = norm2(mesh_.point(link.from) - mesh_.point(link.to));
        if (length2 > high || length2 <= low || link.from > link.to || !mesh_.is_center(link.to))
          continue;
        if (joined_.find(link.from) != joined_.find(link.to)) edges_.push_back({length2, link});
      }
    }
    std::sort(edges_.begin(), edges_.end(),
              [](const Edge& a, const Edge& b) { return a.length2 < b.length2; });
    for (const Edge& edge : edges_) {
      if (joined_.count() <= rule.networks) break;
      if (joined_.unite(edge.link.from, edge.link.to)) links_.push_back(edge.link);
    }
    if (joined_.count() <= rule.networks) return;
    low = high;
  }
}

void Stress::add_links() {
  const double per_ratio = 1 / link_ratio_;
  for (const Link link : links_) {
    const Point apart = mesh_.point(link.from) - mesh_.point(link.to);
    const double length = norm(apart);
    const double excess = std::max(length * per_ratio - radius_, 0.0);
    reading_.penalty += square(excess);
    reading_.pull += 2 * excess;
    const Point pull = (2 * excess * per_ratio / length) * apart;
    gradient_[link.from] += pull;
    gradient_[link.to] -= pull;
  }
}

Point Stress::nearest_ground(std::size_t center, Point p) {
  const Ground::Location found = terrain_.locate(p);
  if (found.nearest == p) clearings_[center] = found;
  return found.nearest;
}

// Projection is harmless in a convex region, but elsewhere it can break cover and links.
void Stress::add_strays(std::span<const Point> centers) {
  const bool own_ground = terrain_.has_own_ground();
  for (std::size_t i = 0; i < centers.size(); ++i) {
    const Point p = centers[i];
    if (own_ground ? norm2(p - clearings_[i].nearest) < square(clearings_[i].clearance)
                   : terrain_.contains(p))
      continue;
    const Point away = p - (own_ground ? nearest_ground(i, p) : terrain_.nearest_on_outline(p));
    reading_.penalty += norm2(away);
    gradient_[i] += 2 * away;
    steps_ += 2;
  }
}

}  // namespace cdcp::detail
