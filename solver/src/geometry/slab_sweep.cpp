#include "geometry/slab_sweep.hpp"

#include <algorithm>

#include "geometry/vec.hpp"

namespace cdcp::detail {
namespace {

struct Slope {
  Point left;
  double right;
  double slope;
  std::uint32_t ring;
  int enters;    // +1 if the ring's own inside is above
  double y = 0;  // in the middle of the current slab
};

// The winding numbers of the trapezoid that has been reached, going up a slab.
class Windings {
 public:
  explicit Windings(const Outline& outline)
      : outline_(outline), rings_(outline.rings.size()), parts_(outline.part_count()) {}

  void cross(const Slope& side) {
    const int filled = outline_.is_hole(side.ring) ? -side.enters : side.enters;
    add(rings_[side.ring], side.enters);
    add(parts_[outline_.part[side.ring]], filled);
    total_ += filled;
  }

  [[nodiscard]] bool is_inside() const { return total_ > 0; }
  [[nodiscard]] bool is_wrong() const { return wrong_ > 0; }

  // What is wrong, given that crossing a side of this ring made it so.
  [[nodiscard]] Misplaced::Kind fault(std::uint32_t ring) const {
    if (!is_valid(rings_[ring])) return Misplaced::ring_winds_wrongly;
    return rings_[outline_.outer_of(ring)] == 0 ? Misplaced::hole_outside
                                                : Misplaced::holes_overlap;
  }

 private:
  static bool is_valid(int winding) { return winding == 0 || winding == 1; }

  void add(int& winding, int change) {
    wrong_ += (is_valid(winding) ? 1 : 0) - (is_valid(winding + change) ? 1 : 0);
    winding += change;
  }

  const Outline& outline_;
  std::vector<int> rings_;
  std::vector<int> parts_;
  int total_ = 0;
  int wrong_ = 0;
};

std::vector<Slope> slopes_from_left(const Outline& outline) {
  std::vector<Slope> slopes;
  for (std::uint32_t ring = 0; ring < outline.rings.size(); ++ring) {
    for_each_side(outline.rings[ring], [&](Point a, Point b) {
      if (a.x == b.x) return;
      const int enters = (a.x < b.x) != outline.is_hole(ring) ? 1 : -1;
      if (b.x < a.x) std::swap(a, b);
      slopes.push_back({a, b.x, (b.y - a.y) / (b.x - a.x), ring, enters});
    });
  }
  std::sort(slopes.begin(), slopes.end(),
            [](const Slope& a, const Slope& b) { return a.left.x < b.left.x; });
  return slopes;
}

// Goes up one slab, whose sides are in order.
void climb(const std::vector<Slope>& active, double x, double width, double tolerance,
           Windings& windings, Sweep& sweep) {
  Misplaced patch = {};
  double steepest = 0;
  double below = 0;
  for (const Slope& side : active) {
    if (windings.is_inside()) sweep.area += width * (side.y - below);
    below = side.y;
    const bool was_wrong = windings.is_wrong();
    windings.cross(side);
    if (!was_wrong && !windings.is_wrong()) continue;
    if (!was_wrong) patch = {windings.fault(side.ring), side.ring, {x, side.y}};
    steepest = std::max(was_wrong ? steepest : 0, std::abs(side.slope));
    if (!windings.is_wrong() && side.y - patch.place.y > tolerance * (1 + steepest)) {
      patch.place.y = (patch.place.y + side.y) / 2;
      sweep.fault = patch;
    }
  }
}

}  // namespace

Sweep sweep_slabs(const Outline& outline, std::vector<double> cuts, double tolerance) {
  for (const Ring& ring : outline.rings) {
    for (const Point p : ring) cuts.push_back(p.x);
  }
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

  const std::vector<Slope> slopes = slopes_from_left(outline);
  const auto lower = [](const Slope& a, const Slope& b) { return a.y < b.y; };
  auto next = slopes.begin();
  std::vector<Slope> active;
  Windings windings(outline);
  Sweep sweep;
  for (std::size_t i = 0; i + 1 < cuts.size() && !sweep.fault; ++i) {
    std::erase_if(active, [&](const Slope& side) { return side.right <= cuts[i]; });
    for (; next != slopes.end() && next->left.x <= cuts[i]; ++next) active.push_back(*next);
    const double x = (cuts[i] + cuts[i + 1]) / 2;
    for (Slope& side : active) side.y = side.left.y + side.slope * (x - side.left.x);
    const auto unsorted = std::is_sorted_until(active.begin(), active.end(), lower);
    std::sort(unsorted, active.end(), lower);
    std::inplace_merge(active.begin(), unsorted, active.end(), lower);
    climb(active, x, cuts[i + 1] - cuts[i], tolerance, windings, sweep);
  }
  return sweep;
}

}  // namespace cdcp::detail
