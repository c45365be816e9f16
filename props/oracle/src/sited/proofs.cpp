// Certificates on the ellipsoid. A layout there is one on the chart too, with lengths that are
// longer by the chart's scale at most. So a proof on the chart, for that much more radius, is one
// on the ground.
#include "cdcp_oracle/proofs.hpp"

#include <cmath>

#include "../text.hpp"
#include "cdcp_oracle/ground.hpp"
#include "cdcp_oracle/sited.hpp"

namespace cdcp::oracle::sited {
namespace {

constexpr double chart_error = 1e-4;  // of the radius

class Charter {
 public:
  Charter(const Task& task, Charted charted)
      : straight_(task.sides == Sides::straight),
        chart_{charted.middle},
        error_(chart_error * charted.radius) {}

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

std::optional<Fault> check_proof(const Task& task, const Certificate& certificate, std::size_t k,
                                 double radius, Charted charted) {
  if (!task.sides)
    return check_certificate(task.region, certificate, k, radius, task.link_ratio,
                             for_counting(task.siting));
  const Charter flat(task, charted);
  const Parts region = flat(task.region);
  double reach = 0;
  for (const Polygon& part : region) {
    for (const Point p : part.outer) reach = std::max(reach, std::hypot(p.x, p.y));
  }
  const double angle = reach / 6'400'000;  // the Earth is nowhere flatter
  if (charted.radius < radius * (reach > 0 ? angle / std::sin(angle) : 1) * (1 - chart_error)) {
    return Fault{Promise::lower_bound,
                 text("a proof for ", charted.radius, " on the chart is none for ", radius)};
  }
  Siting siting = for_counting(task.siting);
  for (auto* sites : {&siting.existing, &siting.gateways, &siting.allowed.points}) {
    for (Site& site : *sites) site.place = flat(site.place);
  }
  for (Line& line : siting.allowed.lines)
    line = flat(as_rings({{line}}, Region::Kind::lines)[0].outer);
  siting.allowed.polygons = flat(siting.allowed.polygons);
  siting.avoid = flat(siting.avoid);
  Certificate proof = certificate;
  proof.layering.root = flat(proof.layering.root);
  for (Witness& witness : proof.witnesses) witness.place = flat(witness.place);
  const double error = chart_error * charted.radius + task.tolerance;
  if (!proof.witnesses.empty())
    return check_witnesses(region, proof.witnesses, k, charted.radius, siting, error);
  return check_certificate(region, proof, k, charted.radius - (proof.widening > 0 ? 3 * error : 0),
                           task.link_ratio, siting);
}

}  // namespace cdcp::oracle::sited
