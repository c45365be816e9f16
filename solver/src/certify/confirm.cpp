// Tries to prove a large answer's claims as they stand. Whatever is in doubt is left to verify().
#include <algorithm>
#include <atomic>

#include "certify/arguments.hpp"
#include "certify/evaluation.hpp"
#include "certify/links.hpp"
#include "certify/local_cover.hpp"
#include "geometry/tolerance.hpp"
#include "support/large_vector.hpp"
#include "support/parallel.hpp"

namespace cdcp::detail {
namespace {

constexpr std::size_t least_confirmed = 2'000;  // below it, too many centers are near the outline

bool surely_inside(const Region& region, std::span<const Point> centers, double radius) {
  const Shape& shape = Shape::of(region);
  const double limit = shape.frame().to_local(region.slack(radius));
  // The hull stands in for a convex region, whose dents may be this deep.
  const double dent = shape.may_have_dents() ? shape.frame().to_local(region.slack(0)) : 0;
  Locator locator(shape);
  return std::all_of(centers.begin(), centers.end(), [&](Point center) {
    return locator.distance(center) + dent <= limit || locator.distance_by_sides(center) <= limit;
  });
}

bool surely_holds(const Region& region, const Cover& cover, unsigned threads) {
  const Shape& shape = Shape::of(region);
  const Frame& frame = shape.frame();
  std::vector<Point> centers = large_vector<Point>(cover.centers.size());
  for (const Point center : cover.centers) {
    if (!frame.holds(center)) return false;
    centers.push_back(frame.to_local(center));
  }
  // Shaded, so that rounding cannot pass what verify() would fail.
  const auto limit = [&](double length) {
    return frame.to_local(length + region.slack(cover.radius)) * (1 - 1024 * epsilon);
  };
  std::atomic<bool> holds = true;
  parallel_for(3, threads_for(centers.size(), threads), [&](std::size_t task) {
    const auto length = [&](Link link) { return norm(centers[link.from] - centers[link.to]); };
    const bool passed = task == 0 ? surely_covers(shape, centers, limit(cover.radius), threads)
                        : task == 1
                            ? surely_inside(region, centers, cover.radius)
                            : is_spanning_forest(cover.links, centers.size(), {},
                                                 limit(cover.link_ratio * cover.radius), length);
    if (!passed) holds = false;
  });
  return holds;
}

}  // namespace

bool confirm(const Model& model, const Cover& cover, unsigned threads) {
  const Region& region = model.surface().plane();
  if (cover.centers.size() >= least_confirmed && model.surface().is_plane() && region.area() > 0 &&
      model.problem(0, 1, threads).suits_patterns() && cover.existing + cover.unused.size() == 0 &&
      cover.networks == 1) {
    check_count(cover.centers.size());
    check_link_ratio(cover.link_ratio);
    check_radius(cover.radius);
    if (surely_holds(region, cover, threads)) return true;
  }
  return verify(model, cover, threads, true).ok();
}

}  // namespace cdcp::detail
