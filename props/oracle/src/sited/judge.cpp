#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>

#include "../ground/shore.hpp"
#include "../text.hpp"
#include "cdcp_oracle/sited.hpp"

namespace cdcp::oracle::sited {
namespace {

using Finding = std::optional<Fault>;
using Centers = std::span<const Point>;
using Indices = std::vector<std::uint32_t>;

// Centers that start apart, but for the first few, which are wired together.
class Networks {
 public:
  Networks(std::size_t centers, std::size_t wired) : leader_(centers), count_(centers) {
    std::iota(leader_.begin(), leader_.end(), 0);
    for (std::size_t i = 1; i < std::min(wired, centers); ++i) join(0, i);
  }

  // False if they were joined already.
  bool join(std::size_t a, std::size_t b) {
    if (leader_of(a) == leader_of(b)) return false;
    leader_[leader_of(a)] = leader_of(b);
    --count_;
    return true;
  }

  [[nodiscard]] std::size_t count() const { return count_; }

 private:
  std::size_t leader_of(std::size_t i) {
    while (leader_[i] != i) i = leader_[i] = leader_[leader_[i]];
    return i;
  }

  std::vector<std::size_t> leader_;
  std::size_t count_;
};

// The lengths of a minimum spanning tree, without the wires, ascending. By Prim's method.
std::vector<double> link_lengths(const Task& task, Centers centers, std::size_t wired) {
  std::vector<double> nearest(centers.size(), HUGE_VAL);
  std::vector<std::size_t> left(centers.size());
  std::iota(left.rbegin(), left.rend(), 0);
  std::fill_n(nearest.begin(), std::min(std::max<std::size_t>(wired, 1), centers.size()), -1);
  std::vector<double> lengths;
  while (!left.empty()) {
    const auto next = std::min_element(left.begin(), left.end(),
                                       [&](auto a, auto b) { return nearest[a] < nearest[b]; });
    const std::size_t added = *next;
    left.erase(next);
    if (nearest[added] >= 0) lengths.push_back(nearest[added]);
    for (const std::size_t i : left)
      nearest[i] = std::min(nearest[i], task.apart(centers[added], centers[i]));
  }
  std::sort(lengths.begin(), lengths.end());
  return lengths;
}

std::size_t networks_within(const std::vector<double>& lengths, double reach) {
  return 1 + static_cast<std::size_t>(lengths.end() -
                                      std::upper_bound(lengths.begin(), lengths.end(), reach));
}

struct InUse {
  std::vector<Point> sites;
  std::size_t gateways = 0;
};

// Nothing if the indices are not ascending ones of sites.
std::optional<InUse> in_use(const Task& task, const Indices& unused) {
  const std::vector<Point> sites = task.sites();
  InUse kept;
  auto next = unused.begin();
  for (std::size_t i = 0; i < sites.size(); ++i) {
    if (next != unused.end() && *next == i) {
      ++next;
      continue;
    }
    kept.sites.push_back(sites[i]);
    kept.gateways += i < task.siting.gateways.size() ? 1 : 0;
  }
  return next == unused.end() ? std::optional(kept) : std::nullopt;
}

// A site is left out only if no wire and no link reaches it.
Finding check_unused(const Task& task, const Indices& unused, const InUse& kept, Centers centers,
                     double reach) {
  if (kept.gateways != 0 && kept.gateways != task.siting.gateways.size())
    return Fault{Promise::connectivity, "some gateways are left out, and others are in use"};
  if (kept.gateways == 0 && task.siting.need_gateways)
    return Fault{Promise::connectivity, "the gateways are needed, and left out"};
  const std::vector<Point> sites = task.sites();
  for (const std::uint32_t index : unused) {
    if (task.networks() >= centers.size() + unused.size())
      return Fault{Promise::connectivity, text("site ", index, " is left out, and needs no link")};
    for (const Point center : centers) {
      if (task.apart(center, sites[index]) > reach) continue;
      return Fault{Promise::connectivity, text("site ", index, " is left out, but in reach"),
                   sites[index]};
    }
  }
  return std::nullopt;
}

Finding check_count(const Task& task, const Terrain& terrain, std::optional<std::size_t> k,
                    Centers added) {
  const bool may_be_fewer = task.siting != Siting{} || task.kind != Region::Kind::area;
  if (!k || added.size() == *k || (added.size() < *k && may_be_fewer && !terrain.has_room()))
    return std::nullopt;
  return Fault{Promise::count, text("there are ", added.size(), " centers, not ", *k)};
}

// In the region itself, one index serves all the centers.
Finding check_in_region(const Task& task, Centers added, double radius) {
  std::vector<std::size_t> strays;
  if (task.sides) {
    const ground::Shore shore({task.region, task.sides == Sides::straight});
    for (std::size_t i = 0; i < added.size(); ++i) {
      if (shore.distance(ground::Place(added[i])) > task.slack(radius)) strays.push_back(i);
    }
  } else {
    strays = outside(task.region, added, task.slack(radius));
  }
  if (strays.empty()) return std::nullopt;
  const Point stray = added[strays[0]];
  return Fault{Promise::inside,
               text("center ", strays[0], " at ", text(stray), " is ",
                    task.distance(task.region, stray), " outside the region"),
               stray};
}

Finding check_footing(const Task& task, const Terrain& terrain, Centers added, double radius) {
  if (task.siting.allowed == Allowed{} && task.siting.avoid.empty() &&
      task.kind != Region::Kind::points)
    return check_in_region(task, added, radius);
  for (const Point& center : added) {
    const auto fault = [&](const char* what) {
      return Fault{Promise::inside, text("the new center at ", text(center), what), center};
    };
    if (terrain.footing(center, radius, 1) == Footing::forbidden)
      return fault(" is not on allowed ground");
    if (!terrain.has_only_points() ||
        (task.siting.allowed.points.empty() && task.kind != Region::Kind::points))
      continue;
    if (!terrain.is_listed(center)) return fault(" lacks the coordinates of an allowed point");
    if (std::find(added.data(), &center, center) != &center) return fault(" is there twice");
  }
  return std::nullopt;
}

Finding check_coverage(const Task& task, Centers centers, double radius) {
  const std::optional<Point> gap = task.gap(centers, radius);
  if (!gap) return std::nullopt;
  return Fault{Promise::coverage, text("no disk of radius ", radius, " holds ", text(*gap)), gap};
}

Finding check_links(const Task& task, const Cover& cover, std::size_t gateways, double reach) {
  Networks networks(cover.centers.size(), gateways);
  for (const Link link : cover.links) {
    const auto fault = [&](const std::string& what) {
      return Fault{Promise::connectivity, text("link ", link.from, "-", link.to, " ", what)};
    };
    if (std::max(link.from, link.to) >= cover.centers.size()) return fault("names no center");
    const double length = task.apart(cover.centers[link.from], cover.centers[link.to]);
    if (length > reach) return fault(text("is ", length, " long, past ", reach));
    if (!networks.join(link.from, link.to)) return fault("closes a loop");
  }
  if (networks.count() == cover.networks && cover.networks <= task.networks()) return std::nullopt;
  return Fault{
      Promise::connectivity,
      text(cover.links.size(), " links join ", cover.centers.size(), " centers into ",
           networks.count(), " networks, not the ", cover.networks, " stated, or too many")};
}

// For each center, the fewest steps to a gateway between centers that are joined.
template <typename Joined>
Indices hops_by(std::size_t count, std::size_t gateways, Joined joined) {
  Indices hops(count, no_gateway);
  std::fill_n(hops.begin(), gateways, 0);
  Indices queue(gateways);
  std::iota(queue.begin(), queue.end(), 0);
  for (std::size_t at = 0; at < queue.size(); ++at) {
    for (std::uint32_t other = 0; other < count; ++other) {
      if (hops[other] != no_gateway || !joined(queue[at], other)) continue;
      hops[other] = hops[queue[at]] + 1;
      queue.push_back(other);
    }
  }
  return hops;
}

Finding check_hops(const Task& task, Centers centers, std::size_t gateways, const Indices& hops,
                   double radius) {
  if (hops.size() != (task.siting.gateways.empty() ? 0 : centers.size()))
    return Fault{Promise::connectivity, "not every center has its hops"};
  const auto within = [&](double reach) {
    return hops_by(hops.size(), gateways, [&](std::size_t a, std::size_t b) {
      return task.apart(centers[a], centers[b]) <= reach;
    });
  };
  const double reach = task.link_ratio * radius;
  const Indices least = within(reach * (1 + 1e-10) + 1.5 * task.slack(radius));
  const Indices most = within(reach * (1 - 1e-10) - task.link_ratio * task.tolerance);
  for (std::size_t i = 0; i < hops.size(); ++i) {
    if (hops[i] >= least[i] && hops[i] <= most[i]) continue;
    return Fault{Promise::connectivity,
                 text("center ", i, " is ", least[i], " hops from a gateway, not ", hops[i]),
                 centers[i]};
  }
  return std::nullopt;
}

Finding check_ways(const Cover& cover, std::size_t gateways) {
  const auto listed = [&](std::uint32_t a, std::uint32_t b) {
    return std::count(cover.links.begin(), cover.links.end(), Link{a, b}) +
               std::count(cover.links.begin(), cover.links.end(), Link{b, a}) >
           0;
  };
  if (hops_by(cover.hops.size(), gateways, listed) == cover.hops) return std::nullopt;
  return Fault{Promise::connectivity, "the links do not lead to the gateways by the fewest hops"};
}

Finding check_ratio(const Task& task, const Cover& cover) {
  if (task.sides || task.siting != Siting{} || task.kind != Region::Kind::area ||
      task.link_ratio != 1 || cover.centers.empty())
    return std::nullopt;
  const double least = lower_bound(task.region, cover.centers.size());
  const double ratio = promised_ratio(cover.method);
  if (cover.radius <= ratio * least + task.slack(cover.radius) || !is_convex(task.region))
    return std::nullopt;
  return Fault{Promise::bound, text("the radius ", cover.radius, " is more than ", ratio,
                                    " times the lower bound ", least)};
}

Finding audit_coverage(const Task& task, Centers centers, const Verdict& verdict) {
  const double claimed = verdict.cover_radius;
  if (!std::isfinite(claimed)) return Fault{Promise::finite, "the cover radius is not finite"};
  if (Finding fault = check_coverage(task, centers, claimed + task.tolerance)) {
    fault->message = "the cover radius is too small: " + fault->message;
    return fault;
  }
  double depth = HUGE_VAL;
  for (const Point center : centers) depth = std::min(depth, task.apart(center, verdict.worst_gap));
  const double slack = task.slack(claimed);
  if (task.distance(task.region, verdict.worst_gap) > slack || std::abs(depth - claimed) > slack) {
    return Fault{Promise::coverage,
                 text("the cover radius is ", claimed, ", but the worst gap is ", depth,
                      " from a center, or outside the region"),
                 verdict.worst_gap};
  }
  const double excess = claimed - verdict.radius;
  if (verdict.covered ? excess <= 1.5 * slack
                      : excess > (task.sides ? task.tolerance : task.slack(verdict.radius)) / 2)
    return std::nullopt;
  return Fault{Promise::coverage, text("covered is ", verdict.covered, " at radius ",
                                       verdict.radius, ", and the cover radius is ", claimed)};
}

Finding audit_links(const Task& task, Centers centers, std::size_t wired, const Verdict& verdict) {
  const auto fault = [](const auto&... words) {
    return Fault{Promise::connectivity, text(words...)};
  };
  const std::vector<double> lengths = link_lengths(task, centers, wired);
  const std::size_t spared = task.networks() - 1;
  const double longest = spared < lengths.size() ? lengths[lengths.size() - 1 - spared] : 0;
  if (!(std::abs(verdict.longest_link - longest) <= task.slack(longest)))
    return fault("the longest link is ", verdict.longest_link, ", not ", longest);
  // A subnormal quotient that was rounded down falls well short of the link.
  double linking = verdict.longest_link / task.link_ratio;
  if (linking * task.link_ratio < verdict.longest_link) linking = std::nextafter(linking, HUGE_VAL);
  const double needed = std::max(verdict.cover_radius, linking);
  // Another choice of existing sites may need less, which the properties try.
  if (!(verdict.needed_radius <= needed * (1 + 1e-15) &&
        (verdict.needed_radius >= needed * (1 - 1e-15) || !task.sites().empty())))
    return fault("the needed radius is ", verdict.needed_radius, ", not ", needed);

  const double reach = task.link_ratio * verdict.radius;
  const double slack = task.slack(verdict.radius);
  const std::size_t least = networks_within(lengths, reach * (1 + 1e-10) + 1.5 * slack);
  const std::size_t most = networks_within(lengths, reach * (1 - 1e-10));
  if (verdict.group_count < least || verdict.group_count > most)
    return fault("there are ", least, " groups, not ", verdict.group_count);
  if (verdict.connected != (verdict.group_count <= task.networks()))
    return fault("connected is ", verdict.connected, " with ", verdict.group_count, " groups");
  if (verdict.group.size() != centers.size()) return fault("not every center has a group");
  return std::nullopt;
}

Finding audit_footing(const Task& task, Centers added, const Verdict& verdict) {
  const Terrain terrain(task);
  const Indices& listed = verdict.outside;
  for (std::size_t i = 0; i < added.size(); ++i) {
    const bool outside = std::binary_search(listed.begin(), listed.end(), verdict.existing + i);
    const Footing footing = terrain.footing(added[i], verdict.radius);
    if (footing != (outside ? Footing::allowed : Footing::forbidden)) continue;
    return Fault{Promise::inside,
                 text("the new center at ", text(added[i]), " is wrongly taken to be ",
                      outside ? "off" : "on", " allowed ground"),
                 added[i]};
  }
  if (verdict.inside == listed.empty() && (listed.empty() || listed[0] >= verdict.existing))
    return std::nullopt;
  return Fault{Promise::inside, "inside disagrees with the list of new centers that are outside"};
}

}  // namespace

bool spans(const Task& task, const Cover& cover, double reach) {
  const std::optional<InUse> kept = in_use(task, cover.unused);
  return kept && !check_links(task, cover, kept->gateways, reach);
}

std::vector<Fault> judge(const Task& task, std::optional<std::size_t> k, const Cover& cover) {
  const auto is_finite = [&](Point p) {
    return task.sides ? std::abs(p.x) <= 360 && std::abs(p.y) <= 90
                      : std::isfinite(p.x) && std::isfinite(p.y);
  };
  if (!std::isfinite(cover.radius) || cover.radius < 0 ||
      !std::all_of(cover.centers.begin(), cover.centers.end(), is_finite)) {
    return {{Promise::finite, "the radius or a center is not finite"}};
  }
  const std::optional<InUse> kept = in_use(task, cover.unused);
  if (!kept || kept->sites.size() != cover.existing || cover.existing > cover.centers.size() ||
      !std::equal(kept->sites.begin(), kept->sites.end(), cover.centers.begin())) {
    return {{Promise::count, "the first centers are not the existing sites in use, unchanged"}};
  }
  const Centers added = Centers(cover.centers).subspan(cover.existing);
  const Terrain terrain(task);
  // Only a point that was given may keep a longitude past 180.
  const auto is_past = [&](Point p) { return std::abs(p.x) > 180 && !terrain.is_listed(p); };
  if (task.sides && std::any_of(added.begin(), added.end(), is_past))
    return {{Promise::finite, "the longitude of a new center is past 180"}};
  const double slack = task.slack(cover.radius);
  const double reach = task.link_ratio * cover.radius;
  Finding links = check_links(task, cover, kept->gateways,
                              reach * (1 + 1e-15) + (task.sides ? 1e-6 + 1e-9 * reach : slack));
  // Among many centers on the ellipsoid, the radius is that of a projection, where links are
  // longer.
  const bool is_measured = !task.sides || cover.centers.size() <= 100;
  if (!links)
    links =
        check_unused(task, cover.unused, *kept, cover.centers,
                     task.sides ? (is_measured ? 1 - 1e-5 : 0.9) * reach - task.link_ratio * slack
                                : reach - 2 * slack);
  if (!links && is_measured)
    links = check_hops(task, cover.centers, kept->gateways, cover.hops, cover.radius);
  if (!links) links = check_ways(cover, kept->gateways);
  Finding bound;
  if (!(cover.lower_bound >= 0 && cover.lower_bound <= cover.radius + slack)) {
    bound = {Promise::lower_bound,
             text("the lower bound is ", cover.lower_bound, ", and the radius is ", cover.radius)};
  }
  std::vector<Fault> faults;
  for (const Finding& finding :
       {check_count(task, terrain, k, added), check_footing(task, terrain, added, cover.radius),
        check_coverage(task, cover.centers, cover.radius), links, check_ratio(task, cover),
        bound}) {
    if (finding) faults.push_back(*finding);
  }
  return faults;
}

std::optional<Fault> judge(const Task& task, Centers centers, const Verdict& verdict) {
  const std::optional<InUse> kept = in_use(task, verdict.unused);
  if (!kept || kept->sites.size() != verdict.existing)
    return Fault{Promise::count, "the sites in use and those left out do not add up"};
  std::vector<Point> all = kept->sites;
  all.insert(all.end(), centers.begin(), centers.end());
  if (Finding fault = audit_coverage(task, all, verdict)) return fault;
  if (Finding fault = audit_links(task, all, kept->gateways, verdict)) return fault;
  const double reach = task.link_ratio * verdict.radius - 2 * task.slack(verdict.radius);
  if (Finding fault = check_unused(task, verdict.unused, *kept, all, reach * (1 - 1e-9)))
    return fault;
  if (Finding fault = check_hops(task, all, kept->gateways, verdict.hops, verdict.radius))
    return fault;
  return audit_footing(task, centers, verdict);
}

}  // namespace cdcp::oracle::sited
