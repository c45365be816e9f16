// Among the cells into which the circles cut the region, take one in the fewest disks. It is
// outside every circle that bounds it. So it meets a side, at a vertex or where a circle does, or
// else it has a corner where two circles cross. All of those are tried, with circles drawn a little
// large.
#include "backup.hpp"

#include <algorithm>

#include "../index.hpp"

namespace cdcp::oracle::sited {

std::optional<Point> thinly_covered(const Parts& region, std::span<const Point> centers,
                                    double radius, std::size_t backup) {
  const RegionIndex index(oracle::sides_of(region));
  const Real limit = Real{radius} + slack(region, radius);
  const Real drawn = limit + slack(region, radius) / 16;
  const auto is_thin = [&](Vec place) {
    std::size_t held = 0;
    return std::none_of(centers.begin(), centers.end(), [&](Point center) {
      return square(widen(center) - place) <= limit * limit && ++held > backup;
    });
  };
  const std::vector<Vec> middles = distinct(centers);
  for (const Side& side : index.sides()) {
    if (is_thin(side.from)) return narrow(side.from);
    for (const Vec middle : middles) {
      for (const Real t : meetings(side.from, side.to, middle, drawn)) {
        const Vec place = side.from + t * (side.to - side.from);
        if (is_thin(place)) return narrow(place);
      }
    }
  }
  for (std::size_t i = 0; i < middles.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (const Vec place : crossings(middles[i], middles[j], drawn)) {
        if (is_thin(place) && index.encloses(place)) return narrow(place);
      }
    }
  }
  return std::nullopt;
}

double depth_of(const Task& task, std::span<const Point> centers, Point place) {
  if (centers.size() <= task.siting.backup) return HUGE_VAL;
  std::vector<double> away;
  for (const Point center : centers) away.push_back(task.apart(center, place));
  std::nth_element(away.begin(), away.begin() + task.siting.backup, away.end());
  return away[task.siting.backup];
}

}  // namespace cdcp::oracle::sited
