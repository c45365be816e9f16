#include <algorithm>
#include <numeric>
#include <sstream>

#include "cdcp_oracle/sited.hpp"
#include "index.hpp"
#include "text.hpp"

namespace cdcp::oracle {
namespace {

using Finding = std::optional<Fault>;

Finding check_finite(const Layout& layout) {
  if (!std::isfinite(layout.radius) || layout.radius < 0) {
    return Fault{Promise::finite, text("the radius is ", layout.radius)};
  }
  if (!std::isfinite(layout.link_ratio) || layout.link_ratio <= 0) {
    return Fault{Promise::finite, text("the link ratio is ", layout.link_ratio)};
  }
  for (const Point center : layout.centers) {
    if (std::isfinite(center.x) && std::isfinite(center.y)) continue;
    return Fault{Promise::finite, "a center is at " + text(center)};
  }
  return std::nullopt;
}

Finding check_count(std::size_t k, const Layout& layout) {
  if (layout.centers.size() == k) return std::nullopt;
  return Fault{Promise::count, text("there are ", layout.centers.size(), " centers, not ", k)};
}

Finding check_inside(const Parts& region, const Layout& layout) {
  const std::vector<std::size_t> strays =
      outside(region, layout.centers, slack(region, layout.radius));
  if (strays.empty()) return std::nullopt;
  const Point stray = layout.centers[strays[0]];
  return Fault{Promise::inside,
               text("center ", strays[0], " at ", text(stray), " is ", distance(region, stray),
                    " outside the region"),
               stray};
}

Finding check_coverage(const Parts& region, const Layout& layout) {
  const std::optional<Gap> gap = deepest_gap(region, layout.centers, layout.radius);
  if (!gap) return std::nullopt;
  return Fault{
      Promise::coverage,
      text("no disk holds ", text(gap->place), ", the deepest such point: the nearest center is ",
           gap->distance, " away, and the radius is ", layout.radius),
      gap->place};
}

double link_reach(const Parts& region, const Layout& layout) {
  const double reach = layout.link_ratio * layout.radius + slack(region, layout.radius);
  return std::nextafter(reach, std::numeric_limits<double>::max());
}

Finding check_connected(const Parts& region, const Layout& layout) {
  const std::vector<std::size_t> group = groups(layout.centers, link_reach(region, layout));
  const auto cut_off = std::find_if(group.begin(), group.end(), [](auto g) { return g != 0; });
  if (cut_off == group.end()) return std::nullopt;
  if (layout.centers.size() <= most_to_span)
    return why_apart(layout, shortest_links(layout.centers), link_reach(region, layout));
  return Fault{Promise::connectivity,
               text("links of at most ", layout.link_ratio * layout.radius,
                    " do not join center 0 to center ", *cut_off),
               layout.centers[*cut_off]};
}

Finding check_bound(const Parts& region, std::size_t k, const Layout& layout, double bound) {
  const double least = lower_bound(region, k, layout.link_ratio);
  if (layout.radius <= bound * least + slack(region, layout.radius)) return std::nullopt;
  std::ostringstream factor;
  factor << bound;
  return Fault{Promise::bound, text("the radius ", layout.radius, " is more than ", factor.str(),
                                    " times the lower bound ", least)};
}

std::vector<Fault> found(std::initializer_list<Finding> findings) {
  std::vector<Fault> faults;
  for (const Finding& finding : findings) {
    if (finding) faults.push_back(*finding);
  }
  return faults;
}

}  // namespace

std::vector<Vec> distinct(std::span<const Point> points) {
  std::vector<Point> sorted(points.begin(), points.end());
  std::sort(sorted.begin(), sorted.end(),
            [](Point a, Point b) { return a.x != b.x ? a.x < b.x : a.y < b.y; });
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  std::vector<Vec> result(sorted.size());
  std::transform(sorted.begin(), sorted.end(), result.begin(), widen);
  return result;
}

double largest_coordinate(const Parts& region) {
  double largest = 0;
  for (const Polygon& part : region) {
    for (const auto [x, y] : part.outer) largest = std::max({largest, std::abs(x), std::abs(y)});
  }
  return largest;
}

double ulp(const Parts& region) {
  const double largest = largest_coordinate(region);
  return std::nextafter(largest, HUGE_VAL) - largest;
}

double slack(const Parts& region, double radius) { return 1e-9 * radius + 8 * ulp(region); }

std::vector<std::size_t> outside(const Parts& region, std::span<const Point> points,
                                 double tolerance) {
  const RegionIndex index(sides_of(region));
  std::vector<std::size_t> strays;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec point = widen(points[i]);
    if (!index.encloses(point) && !index.has_side_within(point, tolerance)) strays.push_back(i);
  }
  return strays;
}

double distance(const Parts& region, Point point) {
  const RegionIndex index(sides_of(region));
  if (index.encloses(widen(point))) return 0;
  Real least = HUGE_VALL;
  for (const Side& side : index.sides()) least = std::min(least, distance(side, widen(point)));
  return static_cast<double>(least);
}

std::vector<std::size_t> groups(std::span<const Point> centers, double reach) {
  const std::vector<Vec> sites = distinct(centers);
  const PointIndex index(sites);
  const std::size_t none = centers.size();
  std::vector<std::size_t> site_group(sites.size(), none);
  std::size_t unreached = sites.size();
  std::vector<std::size_t> group;
  std::vector<std::size_t> near;
  for (const Point center : centers) {
    const auto site = static_cast<std::size_t>(
        std::lower_bound(sites.begin(), sites.end(), widen(center)) - sites.begin());
    std::vector<std::size_t> frontier;
    const auto claim = [&](std::size_t other) {
      if (site_group[other] != none) return;
      site_group[other] = group.size();
      frontier.push_back(other);
      --unreached;
    };
    for (claim(site); !frontier.empty() && unreached > 0;) {
      index.within(sites[frontier.back()], reach, near);
      frontier.pop_back();
      for (const std::size_t other : near) claim(other);
    }
    group.push_back(site_group[site]);
  }
  return group;
}

std::string_view name(Promise promise) {
  constexpr std::string_view names[] = {"finite",       "count", "inside",     "coverage",
                                        "connectivity", "bound", "lower-bound"};
  return names[static_cast<std::size_t>(promise)];
}

std::vector<Fault> judge(const Parts& region, std::size_t k, const Layout& layout,
                         std::optional<double> bound) {
  if (const Finding fault = check_finite(layout)) return {*fault};
  return found({check_count(k, layout), check_inside(region, layout),
                check_coverage(region, layout), check_connected(region, layout),
                bound ? check_bound(region, k, layout, *bound) : std::nullopt});
}

// The published figures, not the solver's constants, which are among the things being checked.
double promised_ratio(Method method) {
  return method == Method::paper || method == Method::paper_plain ? 2.81 : 1.92;
}

std::vector<Fault> judge(const Parts& region, std::size_t k, const Cover& cover) {
  return sited::judge({region, {}, cover.link_ratio}, k, cover);
}

}  // namespace cdcp::oracle
