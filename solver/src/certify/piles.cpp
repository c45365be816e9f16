#include "certify/piles.hpp"

#include "support/large_vector.hpp"

namespace cdcp::detail {
namespace {

constexpr std::uint32_t slots_per_radius = 4;  // one center is kept in each
constexpr double on_outline = 1e-6;            // in radii

}  // namespace

Piles::Piles(const Shape& shape, double radius) : shape_(shape), radius_(radius) {
  if (shape.convex() == nullptr) return;
  for_each_side(shape.outline().rings[0],
                [&](Point a, Point b) { walked_.push_back(walked_.back() + norm(b - a)); });
  slot_count_ = static_cast<std::size_t>(walked_.back() * slots_per_radius / radius) + 1;
}

std::uint32_t Piles::slot_of(const SideTree::Side& side, Point p) const {
  const double along = std::min(walked_[side.index] + norm(p - side.from), walked_.back());
  return static_cast<std::uint32_t>(along * slots_per_radius / radius_);
}

std::vector<Point> Piles::thin(std::span<const Point> centers) {
  centers_ = centers;
  spares_ = large_vector<Spare>(centers.size());
  std::vector<Point> kept = large_vector<Point>(centers.size());
  std::vector<bool> taken(slot_count_);
  const SideTree::Side* side = nullptr;  // that of the last center, as a rule
  const auto is_on_side = [&](Point p) {
    return side != nullptr &&
           distance2_to_segment(p, side->from, side->to) <= square(on_outline * radius_);
  };
  for (std::uint32_t i = 0; i < centers.size(); ++i) {
    const Point center = centers[i];
    if (shape_.convex() != nullptr && !shape_.convex()->surely_contains(center)) {
      if (!is_on_side(center)) side = shape_.sides().nearest_side(center).side;
      if (is_on_side(center)) {
        const std::uint32_t slot = slot_of(*side, center);
        if (taken[slot]) {
          spares_.push_back({i, slot});
          continue;
        }
        taken[slot] = true;
      }
    }
    kept.push_back(center);
  }
  return kept;
}

bool Piles::restore_near(std::span<const Point> places, std::vector<Point>& centers) const {
  if (spares_.empty()) return false;
  constexpr std::size_t reach = 2 * std::size_t{slots_per_radius};
  std::vector<bool> wanted(slot_count_);
  for (const Point place : places) {
    const SideTree::Side& side = *shape_.sides().nearest_side(place).side;
    const std::size_t slot = slot_of(side, nearest_on_segment(place, side.from, side.to));
    for (std::size_t step = 0; step <= 2 * reach; ++step) {
      wanted[(slot + step + reach * (slot_count_ - 1)) % slot_count_] = true;
    }
  }
  const std::size_t before = centers.size();
  for (const Spare spare : spares_) {
    if (wanted[spare.slot]) centers.push_back(centers_[spare.center]);
  }
  return centers.size() > before;
}

}  // namespace cdcp::detail
