#include "methods/search/stress.hpp"

#include <algorithm>

#include "certify/blocks.hpp"
#include "methods/search/tuning.hpp"
#include "support/assertion.hpp"

namespace cdcp::detail {

Stress::Stress(const Terrain& terrain, std::size_t k, double link_ratio, const Patch* patch)
    : terrain_(terrain),
      patch_(patch),
      fixed_(patch != nullptr ? patch->held : terrain.fixed()),
      outline_(patch != nullptr ? patch->shores : terrain.rings()),
      networks_(patch != nullptr ? patch->networks : terrain.rule().networks),
      k_(k + fixed_.size()),
      link_ratio_(link_ratio),
      mesh_(patch != nullptr ? patch->arena : terrain.arena(), k_),
      first_cells_(outline_.size()),
      wide_(2 * k_ + 4),
      clearings_(terrain.has_own_ground() ? k : 0),
      ranks_(terrain.need()) {
  // Disks in one piece of land that cover it are linked by two radii in any case.
  const bool implied = link_ratio >= 2 && terrain.rings().size() == 1 && terrain.fixed().empty();
  // That holds after a failure too, if each place has a backup.
  const bool survive = terrain.rule().survive;
  links_matter_ = (!implied || (survive && terrain.need() == 1)) && networks_ < k_;
  if (survive) {
    bracing_ = Bracing(patch != nullptr ? patch->outer : wires_of(terrain.rule().gateways),
                       static_cast<std::uint32_t>(k), networks_);
  }
  if (fixed_.empty()) return;
  all_centers_.resize(k);
  all_centers_.insert(all_centers_.end(), fixed_.begin(), fixed_.end());
  all_gradients_.resize(k_);
}

double Stress::work() const {
  return static_cast<double>(steps_ + 6 * (k_ + 4) * mesh_.rebuilds());
}

Stress::Reading Stress::evaluate(std::span<const Point> centers, double radius, bool relink,
                                 std::span<Point> gradient) {
  steps_ += k_ + 4;
  noting_ = relink;
  if (noting_) violations_.clear();
  const bool any_fixed = centers.size() < k_;
  if (any_fixed) std::copy(centers.begin(), centers.end(), all_centers_.begin());
  if (!(radius > 0) || !mesh_.move_to(any_fixed ? all_centers_ : centers)) return {infinity, 0};
  radius_ = radius;
  reading_ = {0, 0};
  gradient_ = any_fixed ? all_gradients_.data() : gradient.data();
  std::fill_n(gradient_, k_, Point{});
  if (terrain_.need() == 1) {
    add_interior(mesh_.triangles());
    for (std::size_t i = 0; i < first_cells_.size(); ++i) {
      add_outline(outline_[i], first_cells_[i]);
    }
  } else {
    add_backup();
  }
  CDCP_ASSERT(!relink || corners_are_nearest());
  if (links_matter_) {
    if (relink) find_links();
    add_links();
  }
  if (!terrain_.projection_is_safe()) add_strays(centers);
  if (any_fixed) std::copy_n(gradient_, gradient.size(), gradient.begin());
  return reading_;
}

// The moving mesh against a look at every center, for one of the corners.
bool Stress::corners_are_nearest() const {
  if (violations_.empty()) return true;
  const Violation& corner = violations_[steps_ % violations_.size()];
  std::vector<double> distances;
  for (std::uint32_t i = 0; i < k_; ++i) distances.push_back(norm(mesh_.point(i) - corner.place));
  const std::size_t need = std::min<std::size_t>(terrain_.need(), k_);
  std::partial_sort(distances.begin(), distances.begin() + static_cast<std::ptrdiff_t>(need),
                    distances.end());
  for (const double least : std::span(distances).first(need)) {
    if (std::abs(radius_ + corner.excess - least) <= 1e-3 * std::max(least, 1.0)) return true;
  }
  // Its arithmetic cannot tell the cells of centers that all but coincide apart.
  for (std::uint32_t i = 0; i < k_; ++i) {
    for (std::uint32_t j = 0; j < i; ++j) {
      if (norm(mesh_.point(i) - mesh_.point(j)) < 1e-6) return true;
    }
  }
  return false;
}

// Counts a corner beyond the radius. Returns its penalty's gradient per unit of (center − place).
inline double Stress::strain(Point place, double distance2, std::uint32_t center) {
  const double distance = std::sqrt(distance2);
  const double excess = distance - radius_;
  reading_.penalty += square(excess);
  reading_.pull += 2 * excess;
  if (noting_) violations_.push_back({place, excess, center});
  return 2 * excess / distance;
}

// A Voronoi vertex moves with its three centers, which share the pull by its barycentric weights.
void Stress::add_interior(std::span<const MovingMesh::Triangle> triangles) {
  const double radius2 = square(radius_);
  std::size_t count = 0;
  for (std::uint32_t i = 0; i < triangles.size(); ++i) {
    wide_[count] = i;
    count += triangles[i].radius2 > radius2 ? 1 : 0;
  }
  for (const std::uint32_t index : std::span(wide_).first(count)) {
    const MovingMesh::Triangle& t = triangles[index];
    const auto [i, j, k] = t.corner;
    if (patch_ != nullptr && !patch_->zone.contains(t.center)) continue;
    if (!mesh_.is_center(std::max({i, j, k})) || !terrain_.contains(t.center)) continue;
    if (t.twice_area <= 0) continue;
    const Point a = mesh_.point(i) - t.center;
    const Point b = mesh_.point(j) - t.center;
    const Point c = mesh_.point(k) - t.center;
    const double pull = strain(t.center, t.radius2, i) / t.twice_area;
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
  std::uint32_t cell = first_cell = mesh_.nearest(ring[0], first_cell);
  MovingMesh::HalfEdge corner = mesh_.any_corner(cell);
  const double radius2 = square(radius_);
  std::size_t visits = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point from = ring[i];
    const Point reach = mesh_.point(cell) - from;
    if (norm2(reach) > radius2) gradient_[cell] += strain(from, norm2(reach), cell) * reach;
    if (i + 1 == ring.size() && patch_ != nullptr) break;
    const Point to = ring[i + 1 < ring.size() ? i + 1 : 0];
    const Point step = to - from;
    // The side leaves a cell where its corners, clockwise, pass from the left to the right.
    bool on_track = true;
    if (!mesh_.is_left(corner, from, step)) {
      on_track = mesh_.turn_while(false, corner, from, step);
      corner = mesh_.following(corner);
    }
    for (std::size_t crossed = 0;; ++crossed) {
      ++visits;
      on_track = on_track && crossed < k_ && mesh_.turn_while(true, corner, from, step);
      if (!on_track) break;
      const std::uint32_t entered = mesh_.neighbor_after(corner);
      const Point center = mesh_.point(cell);
      const Point apart = mesh_.point(entered) - center;
      const double speed = dot(step, apart);
      const double room = dot(0.5 * apart + center - from, apart);
      on_track = speed > 0;
      if (!on_track || room >= speed || !mesh_.is_center(entered)) break;
      const double per_speed = 1 / speed;
      const Point place = from + std::max(room * per_speed, 0.0) * step;
      const Point left = center - place;
      if (norm2(left) > radius2) {
        const Point right = left + apart;
        const double share = dot(right, step) * per_speed;
        // Otherwise the distance grows along the side past this corner, to one that matters more.
        if (share >= 0 && share <= 1) {
          const double pull = strain(place, norm2(left), cell);
          gradient_[cell] += (pull * share) * left;
          gradient_[entered] += (pull * (1 - share)) * right;
        }
      }
      cell = entered;
      corner = MovingMesh::across(corner);
    }
    // A side with no length, or one along a wall, may miss its cell by rounding.
    if (on_track) continue;
    cell = mesh_.nearest(to, cell);
    corner = mesh_.any_corner(cell);
  }
  steps_ += (visits + 1) / 2;
}

void Stress::add_backup() {
  const std::span<const MovingMesh::Triangle> circles = ranks_.wide_circles(mesh_, radius_);
  wide_.resize(std::max(wide_.size(), circles.size()));
  add_interior(circles);
  for (std::size_t i = 0; i < first_cells_.size(); ++i) {
    for (const Ranks::Corner& corner :
         ranks_.wide_corners(mesh_, radius_, outline_[i], patch_ == nullptr, first_cells_[i])) {
      const Point left = mesh_.point(corner.left) - corner.place;
      const double pull = strain(corner.place, norm2(left), corner.left);
      gradient_[corner.left] += (pull * corner.share) * left;
      gradient_[corner.right] +=
          (pull * (1 - corner.share)) * (mesh_.point(corner.right) - corner.place);
    }
  }
  steps_ += ranks_.take_steps();
}

// Kruskal's method, in bands of length, so that most edges are dropped before they are sorted.
void Stress::find_links() {
  if (terrain_.rule().survive) {
    steps_ += bracing_.find(mesh_, link_ratio_ * radius_, links_);
    return;
  }
  steps_ += k_;
  links_.clear();
  joined_.reset(k_);
  const auto first_fixed = static_cast<std::uint32_t>(k_ - fixed_.size());
  for (std::uint32_t i = 1; i < (patch_ != nullptr ? fixed_.size() : terrain_.rule().gateways);
       ++i) {
    joined_.unite(first_fixed + (patch_ != nullptr ? patch_->leader[i] : 0), first_fixed + i);
  }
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
      if (joined_.count() <= networks_) break;
      if (joined_.unite(edge.link.from, edge.link.to)) links_.push_back(edge.link);
    }
    if (joined_.count() <= networks_) return;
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
    if (noting_ && excess > 0)
      violations_.push_back({mesh_.point(link.to) + 0.5 * apart, excess, link.from});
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
