// Properties of the lower bounds and their certificates.
#include <algorithm>
#include <cmath>

#include "cdcp_oracle/proofs.hpp"
#include "cdcp_oracle/sited.hpp"
#include "views.hpp"

namespace cdcp::props {
namespace {

// The middle of the enclosing circle may be outside. No vertex does better than the bound.
double one_disk_at_most(const oracle::Parts& region, Random& random) {
  double most = HUGE_VAL;
  for (int attempt = 0; attempt < 20; ++attempt) {
    const Point center = random.pick(random.pick(region).outer);
    double radius = 0;
    for (const Polygon& part : region) {
      for (const auto [x, y] : part.outer)
        radius = std::max(radius, std::hypot(x - center.x, y - center.y));
    }
    most = std::min(most, radius);
  }
  return most;
}

void require_none(const std::optional<oracle::Fault>& fault) {
  if (fault) throw Violation{fault->message, fault->place};
}

// Whether its bound is one that only effort finds.
bool is_searched(const Cover& cover) {
  return cover.bound == "witnesses" || cover.bound == "layers";
}

// The twin of the bound that the answer names must prove it.
void require_proof(const PlaneView& trial, const Cover& cover, Random& random) {
  const oracle::Parts& region = trial.input.region;
  const std::size_t k = cover.centers.size();
  const double claimed = cover.lower_bound;
  const std::string& name = cover.bound;
  if (is_searched(cover) || name == "widened area") {
    return require_none(oracle::check_certificate(region, cover));
  }
  if (name == "packing")
    return require_none(
        oracle::sited::check_bound({region, {}, cover.link_ratio}, k, name, claimed));
  double most = 0;
  if (name == "strait") {
    most = oracle::strait_bound(region, cover.link_ratio);
  } else if (name == "one disk") {
    most = k == 1 ? one_disk_at_most(region, random) : 0;
  } else if (name == "hexagons") {
    // Whether a hexagon with rounded vertices along its sides is still one is open to opinion.
    most = oracle::hexagon_bound(region, k, 2 * trial.slack(0));
  } else {
    require(name == "area" || name == "diameter" || name == "perimeter", "the bound {} has no twin",
            name);
    // Of several parts, the oracle counts only the area that is certain not to overlap, and takes
    // parts that touch to be apart.
    if (region.size() > 1) return;
    most = oracle::lower_bound(region, k, cover.link_ratio);
  }
  require(claimed <= most + trial.slack(most),
          "the lower bound by {} is {}, but the oracle proves only {}", name, claimed, most);
}

}  // namespace

bool proven_bound(const PlaneView& trial, Random& random) {
  const Case& input = trial.input;
  const double claimed = trial.cover.lower_bound;
  const double proven = std::max(oracle::lower_bound(input.region, input.k, input.link_ratio),
                                 oracle::strait_bound(input.region, input.link_ratio));
  const double slack = trial.slack(proven);
  const double quick = lower_bound(trial.region, input.k, input.link_ratio);
  require(is_searched(trial.cover) ? quick <= claimed : std::abs(quick - claimed) <= slack,
          "lower_bound() is {}, and the answer's is {}", quick, claimed);
  require(quick >= proven - 2 * slack, "the lower bound {} is weaker than the oracle's {}", quick,
          proven);
  require_proof(trial, trial.cover, random);
  return true;
}

}  // namespace cdcp::props
