// Tracks each rule of the network.
#include "cdcp/prepared.hpp"
#include "workloads/catalog.hpp"

namespace cdcp::bench {
namespace {

// An L, with a gateway at one end and another outside.
Job under_rule(const Siting& rule, std::size_t seeds) {
  const std::vector<Polygon> ell = {{{{0, 0}, {10, 0}, {10, 4}, {4, 4}, {4, 9}, {0, 9}}}};
  Siting siting = rule;
  siting.gateways = {{{11, 2}}, {{9, 9}}};
  std::vector<Job> jobs;
  for (std::size_t seed = 0; seed < seeds; ++seed) {
    const std::size_t k = 12 + 7 * (seed % 5);
    jobs.push_back(
        {fingerprint_of(ell) ^ k, [problem = PreparedProblem(Region(ell), siting), k, seed] {
           return problem.solve(k, {.seed = seed, .effort = 0.004, .threads = 1}).radius;
         }});
  }
  return batch(std::move(jobs));
}

void add_rules(std::vector<Tracked>& all) {
  const std::pair<std::string, Siting> rules[] = {{"need-gateways", {.need_gateways = true}}};
  for (const auto& rule : rules) {
    all.push_back({"cost/networks/" + rule.first, [=] { return under_rule(rule.second, 2); }});
    all.push_back({"radius/networks/" + rule.first, [=] { return under_rule(rule.second, 15); }});
  }
}

const MoreWorkloads network_rules(add_rules);

}  // namespace
}  // namespace cdcp::bench
