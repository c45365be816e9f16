#pragma once

#include <cmath>

#include "cdcp/verify.hpp"
#include "record.hpp"

namespace cdcp::test {

inline void add(Record& record, const Verdict& v) {
  record.add(v.needed_radius, v.covered, v.connected, v.inside, v.radius, v.cover_radius,
             v.worst_gap, v.longest_link, v.links, v.outside, v.group, v.group_count, v.existing,
             v.unused, v.outside_by, v.siting.networks);
}

// The answer that a verdict on these new centers amounts to.
inline Cover cover_of(const Verdict& verdict, const Ring& centers, double link_ratio) {
  Cover cover = {.radius = verdict.radius,
                 .lower_bound = 0.7 * verdict.radius,
                 .links = verdict.links,
                 .link_ratio = link_ratio,
                 .siting = verdict.siting,
                 .existing = verdict.existing,
                 .unused = verdict.unused,
                 .networks = verdict.group_count};
  for (const Site& site : verdict.siting.sites_in_use(verdict.unused))
    cover.centers.push_back(site.place);
  cover.centers.insert(cover.centers.end(), centers.begin(), centers.end());
  return cover;
}

// Calls visit(cover) with the answer as it is, and spoilt in each way.
template <class Visit>
void for_each_spoiling(const Cover& cover, double slack, Visit visit) {
  const auto spoilt = [&](auto spoil) {
    Cover other = cover;
    spoil(other);
    visit(other);
  };
  for (const double slacks : {0.0, 0.45, 0.9, 1.1, 1e5})
    spoilt([&](Cover& c) { c.radius = std::max(0.0, c.radius - slacks * slack); });
  spoilt([](Cover& c) { c.links.push_back({0, 0}); });
  spoilt([](Cover& c) { c.links.resize(c.links.size() / 2); });
  spoilt([](Cover& c) { c.links.push_back({0, static_cast<std::uint32_t>(c.centers.size())}); });
  spoilt([](Cover& c) { c.centers[0].x += 1e-3; });
  spoilt([](Cover& c) { c.centers[0].y = 1e30; });
  for (const double ratio : {0.1, 1001.0}) spoilt([&](Cover& c) { c.link_ratio = ratio; });
  spoilt([](Cover& c) { c.radius = HUGE_VAL; });
  spoilt([](Cover& c) { ++c.networks; });
  spoilt([](Cover& c) { ++c.existing; });
}

}  // namespace cdcp::test
