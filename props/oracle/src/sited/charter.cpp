#include "charter.hpp"

#include "cdcp_oracle/ground.hpp"

namespace cdcp::oracle::sited {
namespace {

class Charter {
 public:
  Charter(const Task& task, Point middle, double error)
      : straight_(task.sides == Sides::straight), chart_{middle}, error_(error) {}

  [[nodiscard]] Point operator()(Point place) const { return chart_.to_plane(place); }

  // Each side gets steps until a chord of one strays by less than the error at its middle.
  [[nodiscard]] Ring operator()(const Ring& ring) const {
    Ring result;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const ground::Land side = {{{{ring[i], ring[(i + 1) % ring.size()]}}}, straight_};
      for (std::size_t steps = 2;; steps *= 2) {
        Ring points = ground::outline(side, 2 * steps);
        points.resize(2 * steps + 1);
        for (Point& point : points) point = (*this)(point);
        double stray = 0;
        for (std::size_t j = 1; j < points.size(); j += 2)
          stray = std::max(stray, distance({{{points[j - 1], points[j + 1]}}}, points[j]));
        if (stray > error_ / 2 && steps < 4096) continue;
        for (std::size_t j = 0; j + 1 < points.size(); j += 2) result.push_back(points[j]);
        break;
      }
    }
    return result;
  }

  [[nodiscard]] Parts operator()(Parts parts) const {
    for (Polygon& part : parts) {
      part.outer = (*this)(part.outer);
      for (Ring& hole : part.holes) hole = (*this)(hole);
    }
    return parts;
  }

 private:
  bool straight_;
  ground::Chart chart_;
  double error_;
};

}  // namespace

Task on_chart(const Task& task, Point middle, double error) {
  const Charter flat(task, middle, error);
  Siting siting = task.siting;
  for (auto* sites : {&siting.existing, &siting.gateways, &siting.allowed.points}) {
    for (Site& site : *sites) site.place = flat(site.place);
  }
  for (Line& line : siting.allowed.lines)
    line = flat(as_rings({{line}}, Region::Kind::lines)[0].outer);
  siting.allowed.polygons = flat(siting.allowed.polygons);
  siting.avoid = flat(siting.avoid);
  return {flat(task.region), siting, task.link_ratio, std::nullopt, 0, task.kind};
}

}  // namespace cdcp::oracle::sited
