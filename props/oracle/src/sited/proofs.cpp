// Certificates on the ellipsoid. A layout there is one on the chart too, with lengths that are
// longer by the chart's scale at most. So a proof on the chart, for that much more radius, is one
// on the ground.
#include "cdcp_oracle/proofs.hpp"

#include <cmath>

#include "../text.hpp"
#include "cdcp_oracle/ground.hpp"
#include "cdcp_oracle/sited.hpp"
#include "charter.hpp"
#include "rows.hpp"

namespace cdcp::oracle::sited {
namespace {

constexpr double chart_error = 1e-4;  // of the radius

}  // namespace

std::optional<Fault> check_proof(const Task& task, const Certificate& certificate, std::size_t k,
                                 double radius, Charted charted) {
  if (!certificate.multipliers.empty()) {
    const double most = share_by_multipliers(task, certificate, k, radius, charted);
    if (most < task.siting.share.value_or(1)) return std::nullopt;
    return Fault{Promise::lower_bound, text("the multipliers leave ", k, " disks of radius ",
                                            radius, " a share of ", most)};
  }
  if (task.is_partial())
    return Fault{Promise::lower_bound, "a proof about all of the region is none about a share"};
  if (certificate.unit > 0) return check_rows(task, certificate, k, radius);
  if (!task.sides)
    return check_certificate(task.region, certificate, k, radius, task.link_ratio,
                             for_counting(task.siting));
  const Task flat = on_chart(task, charted.middle, chart_error * charted.radius);
  const Parts& region = flat.region;
  double reach = 0;
  for (const Polygon& part : region) {
    for (const Point p : part.outer) reach = std::max(reach, std::hypot(p.x, p.y));
  }
  const double angle = reach / 6'400'000;  // the Earth is nowhere flatter
  if (charted.radius < radius * (reach > 0 ? angle / std::sin(angle) : 1) * (1 - chart_error)) {
    return Fault{Promise::lower_bound,
                 text("a proof for ", charted.radius, " on the chart is none for ", radius)};
  }
  const Siting siting = for_counting(flat.siting);
  const ground::Chart chart{charted.middle};
  Certificate proof = certificate;
  proof.layering.root = chart.to_plane(proof.layering.root);
  for (Witness& witness : proof.witnesses) witness.place = chart.to_plane(witness.place);
  const double error = chart_error * charted.radius + task.tolerance;
  // The root stands for the vertex that it is within the tolerance of.
  for (const Polygon& part : region) {
    for (const Point vertex : part.outer) {
      const Point root = proof.layering.root;
      if (std::hypot(vertex.x - root.x, vertex.y - root.y) <= 2 * error)
        proof.layering.root = vertex;
    }
  }
  if (!proof.witnesses.empty())
    return check_witnesses(region, proof.witnesses, k, charted.radius, siting, error);
  return check_certificate(region, proof, k, charted.radius - (proof.widening > 0 ? 3 * error : 0),
                           task.link_ratio, siting);
}

double share_by_multipliers(const Task& task, const Certificate& certificate, std::size_t k,
                            double radius, Charted charted) {
  // Between points, geodesics need no chart.
  if (!task.sides || Terrain(task).has_only_points())
    return priced_share(task, certificate.multipliers, k, radius, 0);
  const double error = chart_error * charted.radius;
  Task flat = on_chart(task, charted.middle, error);
  for (Polygon& point : flat.region) point.outer.resize(1);
  return priced_share(flat, certificate.multipliers, k, charted.radius, error + task.tolerance);
}

}  // namespace cdcp::oracle::sited
