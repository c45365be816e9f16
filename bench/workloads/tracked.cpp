#include <array>
#include <cmath>
#include <cstdlib>
#include <span>
#include <string_view>
#include <utility>

#include "workloads/catalog.hpp"
#include "workloads/inputs.hpp"

namespace cdcp::bench {
namespace {

using Families = std::span<const std::string_view>;
using MakeJob = Job (*)(const std::vector<Polygon>&, std::size_t, const Options&);

// Named here, so that a new family does not change the input of every workload.
constexpr std::array<std::string_view, 4> convex = {"valtr", "ellipse", "box", "triangle"};
constexpr std::array<std::string_view, 7> dented = {"star",  "comb",        "spiral", "corridor",
                                                    "holes", "archipelago", "coast"};
constexpr std::array<std::string_view, 1> holed = {"holes"};
constexpr std::array link_ratios = {0.5, 1.4, 2.0, 3.0};

// Cases that go round the families, with K spread evenly in its logarithm.
struct Cases {
  std::size_t count;
  double least_k;
  double most_k;
  std::size_t n = 24;
  Families families = convex;
  double link_ratio = 1;
  bool vary_links = false;
  double effort = 0.004;
  MakeJob make = solve_job;
};

// ./run track sets CDCP_DRAW to run the same cases again with other seeds.
std::uint64_t first_seed() {
  const char* draw = std::getenv("CDCP_DRAW");
  return draw == nullptr ? 0 : std::strtoull(draw, nullptr, 10) << 32U;
}

Job prepare(Method method, const Cases& cases) {
  std::vector<Job> jobs;
  for (std::size_t i = 0; i < cases.count; ++i) {
    const double along = (static_cast<double>(i) + 0.5) / static_cast<double>(cases.count);
    const double k = std::round(cases.least_k * std::pow(cases.most_k / cases.least_k, along));
    // Shifted on each round of the families, so that every family meets every ratio.
    const double ratio = link_ratios[(i + i / cases.families.size()) % link_ratios.size()];
    jobs.push_back(cases.make(outline(cases.families[i % cases.families.size()], cases.n, i),
                              static_cast<std::size_t>(k),
                              {.method = method,
                               .link_ratio = cases.vary_links ? ratio : cases.link_ratio,
                               .seed = first_seed() + i,
                               .effort = cases.effort,
                               .threads = 1}));
  }
  return batch(std::move(jobs));
}

// The last digits of a radius are below the limit on radii. So this takes three disks on the unit
// square, where the optimum is known, and magnifies the excess a thousandfold.
Job precision(Method method) {
  const Job job = solve_job(
      {{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}}, 3,
      {.method = method, .link_ratio = 2, .seed = first_seed(), .effort = 0.1, .threads = 1});
  return {job.fingerprint, [job] { return 1 + 1000 * (job.run() / (std::sqrt(65.0) / 16) - 1); }};
}

void add_method(std::vector<Tracked>& all, const MethodInfo& info) {
  const auto add = [&](const char* kind, const char* label, const Cases& cases) {
    all.push_back({std::string(kind) + "/" + std::string(info.name) + "/" + label,
                   [method = info.method, cases] { return prepare(method, cases); }});
  };
  add("cost", "first-call", {.count = 1, .least_k = 20, .most_k = 20, .effort = 1e-6});
  all.back().cold = true;
  add("cost", "many-disks", {.count = 1, .least_k = 3e4, .most_k = 3e4, .n = 100});
  add("cost", "few-disks", {.count = 8, .least_k = 1, .most_k = 40});
  add("cost", "hundreds", {.count = 2, .least_k = 100, .most_k = 400, .effort = 0.006});
  add("cost", "many-sides", {.count = 2, .least_k = 20, .most_k = 60, .n = 10'000});
  add("cost", "link-ratios", {.count = 4, .least_k = 10, .most_k = 60, .vary_links = true});
  add("cost", "fewest", {.count = 4, .least_k = 10, .most_k = 40, .make = fewest_job});
  add("radius", "convex", {.count = 320, .least_k = 2, .most_k = 150});
  add("radius", "link-ratios", {.count = 320, .least_k = 2, .most_k = 100, .vary_links = true});
  add("radius", "many-disks", {.count = 12, .least_k = 500, .most_k = 5e4});
  add("disks", "fewest",
      {.count = 96, .least_k = 30, .most_k = 300, .vary_links = true, .make = fewest_job});
  if (info.uses_effort) {
    all.push_back({"radius/" + std::string(info.name) + "/precision",
                   [method = info.method] { return precision(method); }});
    // Only with this much effort does a search run several walkers, and choose between them.
    add("radius", "long", {.count = 12, .least_k = 25, .most_k = 60, .effort = 0.08});
    // With links a little short of a hexagonal grid's, the kind of start decides the radius.
    add("radius", "lattices",
        {.count = 24, .least_k = 60, .most_k = 100, .link_ratio = 1.6, .effort = 0.02});
    add("radius", "hundreds", {.count = 8, .least_k = 120, .most_k = 300, .effort = 0.08});
  }
  if (info.needs_convex) return;
  add("cost", "dented", {.count = 7, .least_k = 8, .most_k = 40, .n = 40, .families = dented});
  add("radius", "dented", {.count = 280, .least_k = 3, .most_k = 80, .n = 40, .families = dented});
  // Past a few thousand disks, only the shore of a lattice is repaired.
  add("cost", "shore", {.count = 1, .least_k = 5e4, .most_k = 5e4, .n = 100, .families = holed});
  add("radius", "shore", {.count = 7, .least_k = 4e3, .most_k = 4e4, .n = 40, .families = dented});
  if (!info.uses_effort) return;
  add("cost", "windows",
      {.count = 1, .least_k = 600, .most_k = 600, .families = holed, .effort = 0.01});
  add("radius", "windows",
      {.count = 7, .least_k = 200, .most_k = 2000, .n = 40, .families = dented, .effort = 0.03});
}

Job verify_batch(Families families, std::size_t n, std::string_view arrangement, std::size_t k) {
  std::vector<Job> jobs;
  for (const std::string_view family : families) {
    const std::vector<Polygon> parts = outline(family, n);
    jobs.push_back(verify_job(parts, layout(arrangement, parts, k), 1));
  }
  return batch(std::move(jobs));
}

void add_verify(std::vector<Tracked>& all) {
  const auto add = [&](const std::string& name, Families families, std::size_t n,
                       std::string_view arrangement, std::size_t k) {
    all.push_back({name, [=] { return verify_batch(families, n, arrangement, k); }});
  };
  add("cost/verify/few-disks", convex, 24, "random", 20);
  add("cost/verify/random", convex, 100, "random", 5'000);
  add("cost/verify/grid", convex, 100, "grid", 5'000);
  add("cost/verify/dented", dented, 1'000, "random", 1'000);
  for (const std::string_view arrangement : awkward_arrangements) {
    add("cost/verify/" + std::string(arrangement), convex, 1'000, arrangement, 1'000);
  }
  add("radius/verify/convex", convex, 24, "random", 200);
  add("radius/verify/dented", dented, 40, "random", 200);
}

}  // namespace

std::vector<Tracked> tracked() {
  std::vector<Tracked> all;
  for (const MethodInfo& info : methods()) add_method(all, info);
  add_verify(all);
  all.push_back({"cost/region/convex", [] { return region_job(outline("ellipse", 20'000)); }});
  all.push_back({"cost/region/coast", [] { return region_job(outline("coast", 20'000)); }});
  all.push_back({"cost/wkt/round-trip", [] { return wkt_job(outline("ellipse", 20'000)); }});
  add_readers(all);
  add_lonlat(all);
  for (const MoreWorkloads* more : MoreWorkloads::all()) more->add_tracked(all);
  return all;
}

}  // namespace cdcp::bench
