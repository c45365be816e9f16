// Tracks shares, budgets, the rules under which a network survives, and the check of proofs.
#include <cmath>
#include <stdexcept>

#include "cdcp/prepared.hpp"
#include "cdcp_generators/random.hpp"
#include "workloads/catalog.hpp"

namespace cdcp::bench {
namespace {

constexpr double planning_effort = 0.004;

// A town of 10 by 9 with two gateways: an L with new sites anywhere in it, or else weighted houses
// with poles among them.
struct Town {
  Town(bool has_houses, Siting rule, std::uint64_t seed) : siting(std::move(rule)) {
    siting.gateways = {{{9, 2}}, {{2, 8}}};
    generators::Random random(seed);
    for (int i = 0; has_houses && i < 300; ++i) {
      houses.push_back({random.uniform(0, 10), random.uniform(0, 9)});
      siting.weights.push_back(static_cast<double>(random.log_count(1, 50)));
      siting.allowed.points.push_back({{random.uniform(0, 10), random.uniform(0, 9)}});
    }
  }

  [[nodiscard]] PreparedProblem problem() const {
    return PreparedProblem(houses.empty() ? Region(ell) : Region::of_points(houses), siting);
  }
  [[nodiscard]] std::uint64_t fingerprint() const {
    return houses.empty() ? fingerprint_of(ell) : fingerprint_of(std::vector<Polygon>{{houses}});
  }

  std::vector<Polygon> ell = {{{{0, 0}, {10, 0}, {10, 4}, {4, 4}, {4, 9}, {0, 9}}}};
  std::vector<Point> houses;
  Siting siting;
};

using Ask = double (*)(const PreparedProblem&, std::size_t k, const Options&);

double least_radius(const PreparedProblem& problem, std::size_t k, const Options& options) {
  return problem.solve(k, options).radius;
}

double least_count(const PreparedProblem& problem, std::size_t /*k*/, const Options& options) {
  return static_cast<double>(problem.fewest_disks(1.5, options).centers.size());
}

// Smaller is better, as with a radius. A share goes as the square of one.
double scarcity(const PreparedProblem& problem, std::size_t k, const Options& options) {
  return 1 / std::sqrt(*problem.most_covered(k, 1, options).analysis.covered_share);
}

// Areas and houses in turn.
Job over_towns(const Siting& rule, Ask ask, std::size_t seeds) {
  std::vector<Job> jobs;
  for (std::size_t seed = 0; seed < seeds; ++seed) {
    const Town town(seed % 2 == 1, rule, seed);
    const std::size_t k = 12 + 7 * (seed % 3);
    jobs.push_back({town.fingerprint() ^ k, [problem = town.problem(), ask, k, seed] {
                      return ask(problem, k,
                                 {.seed = seed, .effort = planning_effort, .threads = 1});
                    }});
  }
  return batch(std::move(jobs));
}

// The certificates are the library's own, so a change to them changes this cost too.
Job checking_proofs() {
  const Options options = {.effort = 0.06, .threads = 1};
  std::vector<Job> jobs;
  const auto add = [&](const Town& town, auto answer) {
    const PreparedProblem problem = town.problem();
    jobs.push_back({town.fingerprint(), [problem, claims = answer(problem)] {
                      if (problem.check_proofs(claims).status != ProofCheck::Status::holds)
                        throw std::logic_error("an answer's proofs do not hold");
                      return 1.0;
                    }});
  };
  add({false, {}, 1}, [&](const PreparedProblem& town) { return town.solve(6, options); });
  add({true, {}, 1}, [&](const PreparedProblem& town) { return town.fewest_disks(1.5, options); });
  add({true, {.share = 1}, 1},
      [&](const PreparedProblem& town) { return town.most_covered(8, 1, options); });
  return batch(std::move(jobs));
}

void add_planning(std::vector<Tracked>& all) {
  const auto add = [&](const std::string& kind, const std::string& name, const Siting& rule,
                       Ask ask) {
    all.push_back({"cost/planning/" + name, [=] { return over_towns(rule, ask, 2); }});
    all.push_back({kind + "/planning/" + name, [=] { return over_towns(rule, ask, 12); }});
  };
  add("radius", "survive", {.survive = 1}, least_radius);
  add("radius", "backup", {.backup = 1}, least_radius);
  add("radius", "max-hops", {.max_hops = 4}, least_radius);
  add("radius", "share", {.share = 0.9}, least_radius);
  add("disks", "fewest-for-share", {.share = 0.9}, least_count);
  add("disks", "fewest-surviving", {.survive = 1}, least_count);
  add("radius", "most-covered", {.share = 1}, scarcity);
  all.push_back({"cost/planning/check-proofs", checking_proofs});
}

const MoreWorkloads planning(add_planning);

}  // namespace
}  // namespace cdcp::bench
