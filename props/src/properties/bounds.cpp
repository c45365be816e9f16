// Properties of the lower bounds and their certificates.
#include <algorithm>
#include <cmath>

#include "cdcp_oracle/proofs.hpp"
#include "trial.hpp"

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
void require_proof(const Trial& trial, const Cover& cover, Random& random) {
  const oracle::Parts& region = trial.input.region;
  const std::size_t k = cover.centers.size();
  const double claimed = cover.lower_bound;
  const std::string& name = cover.bound;
  if (is_searched(cover) || name == "widened area") {
    return require_none(oracle::check_certificate(region, cover));
  }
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

bool proven_bound(const Trial& trial, Random& random) {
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

bool bound_never_grows(const Trial& trial, Random& random) {
  const Case& input = trial.input;
  // A fresh region has measured nothing yet, and must come to the same.
  const Region fresh(input.region);
  const std::size_t more = input.k + (random.chance(0.5) ? 1 : random.log_count(1, 100));
  const double with_more = lower_bound(fresh, more, input.link_ratio);
  const double bound = lower_bound(trial.region, input.k, input.link_ratio);
  require(with_more <= bound, "the lower bound is {} for {} disks, and {} for {}", bound, input.k,
          with_more, more);
  require(lower_bound(fresh, input.k, input.link_ratio) == bound,
          "the lower bound depends on what was asked before");
  return true;
}

bool searched_bounds(const Trial& trial, Random& random) {
  const Case& input = trial.input;
  if (!method_info(input.method).uses_effort || input.k > 8) return false;
  Options options = trial.options;
  options.effort = 0.06;  // just enough for weights to be sought
  const Cover cover = solve(trial.region, input.k, options);
  require_proof(trial, cover, random);
  const double reached = std::min(cover.radius, trial.cover.radius);
  require(cover.lower_bound <= reached + trial.slack(reached),
          "the lower bound by {} is {}, and a layout reaches {}", cover.bound, cover.lower_bound,
          reached);
  if (reached < roomy_ulps * trial.ulp || random.chance(0.7)) return is_searched(cover);

  const double asked = reached * random.log_uniform(1.001, 1.2);
  const Cover few = fewest_disks(trial.region, asked, options);
  const std::size_t least = few.min_disks.value_or(0);
  require(least <= input.k, "{} disks are said to be needed at radius {}, but {} do", least, asked,
          input.k);
  if (few.count_certificate == Certificate{}) return is_searched(cover);
  require_none(oracle::check_certificate(input.region, few.count_certificate, least - 1, asked,
                                         input.link_ratio));
  return true;
}

}  // namespace cdcp::props
