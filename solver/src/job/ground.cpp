#include "job/ground.hpp"

#include <algorithm>

#include "geometry/vec.hpp"
#include "gis/reproject.hpp"
#include "job/placing.hpp"

namespace cdcp::job {

Scale scale_in_reach(const Job& job, const gis::Conversion& map) {
  const Box region = detail::box_of(job.centers, box_of(job.parts));
  const Scale own = map.scale_in(region);
  const Siting& siting = job.siting;
  if (!job.options.radius || siting.is_default()) return own;
  // Twice over, since the scale out there is not known yet.
  const double radius =
      2 * job.options.radius->value * (job.options.radius->in_metres ? own.most : 1);
  const double step = radius * std::max(1.0, job.options.link_ratio.value_or(job.link_ratio));
  std::vector<std::pair<double, Point>> sites;
  for (const auto* list : {&siting.gateways, &siting.existing, &siting.allowed.points}) {
    const bool is_needed = siting.needs_gateways() && list == &siting.gateways;
    for (const Site& site : *list)
      sites.emplace_back(is_needed ? 0 : std::sqrt(detail::distance2_to_box(site.place, region)),
                         site.place);
  }
  std::sort(sites.begin(), sites.end(),
            [](const auto& a, const auto& b) { return a.first < b.first; });
  Box box = region;
  double reached = 0;
  for (const auto& site : sites) {
    if (site.first > reached + step) break;
    reached = site.first;
    detail::extend(box, site.second);
  }
  const Box near = detail::grown(region, radius / 2);
  const auto take_in = [&](const Ring& ring) {
    for (const Point p : ring)
      detail::extend(
          box, {std::clamp(p.x, near.min.x, near.max.x), std::clamp(p.y, near.min.y, near.max.y)});
  };
  detail::for_each_ring(siting.allowed.polygons, take_in);
  std::for_each(siting.allowed.lines.begin(), siting.allowed.lines.end(), take_in);
  return box == region ? own : map.scale_in(box);
}

bool holds_on_ground(const Job& job, const Region& region, std::span<const Point> centers,
                     unsigned threads) {
  const auto converted = [&](Shapes shapes) {
    gis::reproject(shapes, {Crs::planar, job.labels.crs_name, job.sides},
                   {Crs::lonlat, "", Sides::geodesic});
    return shapes;
  };
  // Where new centers may stand is for the map to judge.
  Siting siting = job.siting;
  siting.allowed = {.anywhere = true};
  siting.avoid.clear();
  for (auto* list : {&siting.gateways, &siting.existing}) {
    Shapes sites;
    for (const Site& site : *list) sites.points.push_back(site.place);
    sites = converted(std::move(sites));
    for (std::size_t i = 0; i < list->size(); ++i) (*list)[i].place = sites.points[i];
  }
  Shapes shapes =
      converted({.features = {{region.parts()}}, .points = {centers.begin(), centers.end()}});
  std::vector<Line> lines;
  std::vector<Point> points;
  for (const Polygon& part : shapes.features[0].parts) {
    if (region.kind() == Region::Kind::lines) lines.push_back(part.outer);
    if (region.kind() == Region::Kind::points) points.push_back(part.outer[0]);
  }
  const GeoRegion ground = !points.empty()  ? GeoRegion::of_points(points)
                           : !lines.empty() ? GeoRegion::of_lines(lines)
                                            : GeoRegion(shapes.features[0].parts);
  return verify(ground, shapes.points, job.options.radius.value().value, job.link_ratio, siting,
                threads)
      .ok();
}

}  // namespace cdcp::job
