#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>

#include "../ground/shore.hpp"
#include "../text.hpp"
#include "backup.hpp"
#include "cdcp_oracle/sited.hpp"
#include "network.hpp"

namespace cdcp::oracle::sited {
namespace {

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
  if (kept.gateways == 0 && task.needs_gateways())
    return Fault{Promise::connectivity, "the gateways are needed, and left out"};
  // Whether another choice would keep these rules and do better is for the properties to try.
  if (task.limits_links()) return std::nullopt;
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
  if (!k || added.size() == *k ||
      (added.size() < *k && may_be_fewer && (task.siting.share || !terrain.has_room())))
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
    if (terrain.footing_beside(Centers(added.data(), &center), center, radius) ==
        Footing::forbidden)
      return fault(" is there twice");
    if (!terrain.has_only_points() ||
        (task.siting.allowed.points.empty() && task.kind != Region::Kind::points))
      continue;
    if (!terrain.is_listed(center)) return fault(" lacks the coordinates of an allowed point");
    if (std::find(added.data(), &center, center) != &center) return fault(" is there twice");
  }
  return std::nullopt;
}

Finding check_coverage(const Task& task, Centers centers, double radius) {
  if (task.is_partial()) {
    if (task.may_cover(centers, radius)) return std::nullopt;
    return Fault{Promise::coverage,
                 text("disks of radius ", radius, " cover a share of at most ",
                      most_share(task, centers, radius), ", not ", *task.siting.share)};
  }
  const std::optional<Point> gap = task.gap(centers, radius);
  if (!gap) return std::nullopt;
  if (task.siting.backup > 0)
    return Fault{Promise::coverage, text("too few disks of radius ", radius, " hold ", text(*gap)),
                 gap};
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

// The links must be a forest of the answer's centers.
Finding check_rules(const Task& task, const Cover& cover, std::size_t gateways, double reach) {
  const auto fault = [](const auto&... words) {
    return Fault{Promise::connectivity, text(words...)};
  };
  if (task.siting.max_hops &&
      !Graph(task, cover.centers, gateways, reach).is_within(task.siting.max_hops))
    return fault("a site is more than ", *task.siting.max_hops, " hops from a gateway");
  if (task.siting.survive == 0) return std::nullopt;
  Graph graph(cover.centers.size(), gateways);
  for (const auto* links : {&cover.links, &cover.analysis.spare_links}) {
    for (const auto [from, to] : *links) {
      if (std::max(from, to) >= cover.centers.size() ||
          task.apart(cover.centers[from], cover.centers[to]) > reach)
        return fault("the spare link ", from, "-", to, " names no center, or is too long");
      graph.link(from, to);
    }
  }
  const Indices cut = graph.cut_sites();
  if (cut.empty()) return std::nullopt;
  return Fault{Promise::connectivity,
               text("the network does not survive the loss of site ", cut[0]),
               cover.centers[cut[0]]};
}

Finding check_hops(const Task& task, Centers centers, std::size_t gateways, const Indices& hops,
                   double radius) {
  if (hops.size() != (task.siting.gateways.empty() ? 0 : centers.size()))
    return Fault{Promise::connectivity, "not every center has its hops"};
  if (hops.empty()) return std::nullopt;
  const auto within = [&](double reach) { return Graph(task, centers, gateways, reach).hops(); };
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
  if (cover.hops.empty()) return std::nullopt;
  Graph graph(cover.centers.size(), gateways);
  for (const auto [from, to] : cover.links) graph.link(from, to);
  if (graph.hops() == cover.hops) return std::nullopt;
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

// That no smaller radius would cover enough.
Finding audit_depth(const Task& task, Centers centers, const Verdict& verdict) {
  const double claimed = verdict.cover_radius;
  const double slack = task.slack(claimed);
  if (task.is_partial()) {
    if (claimed <= 2 * slack || !task.surely_covers(centers, claimed - 2 * slack))
      return std::nullopt;
    return Fault{Promise::coverage,
                 text("less than the cover radius ", claimed, " reaches the share")};
  }
  const double depth = depth_of(task, centers, verdict.worst_gap);
  if (task.distance(task.region, verdict.worst_gap) <= slack && depth <= claimed + slack &&
      depth * task.stretch(centers) >= claimed - slack)
    return std::nullopt;
  return Fault{Promise::coverage,
               text("the cover radius is ", claimed, ", but the worst gap is ", depth,
                    " from a center, or outside the region"),
               verdict.worst_gap};
}

Finding audit_coverage(const Task& task, Centers centers, const Verdict& verdict) {
  const double claimed = verdict.cover_radius;
  if (task.siting.backup > 0 && centers.size() <= task.siting.backup) {
    if (claimed == HUGE_VAL && !verdict.covered) return std::nullopt;
    return Fault{Promise::coverage,
                 "there are too few sites for the backup, and some radius covers"};
  }
  if (!std::isfinite(claimed)) return Fault{Promise::finite, "the cover radius is not finite"};
  if (Finding fault = check_coverage(task, centers, claimed + task.tolerance)) {
    fault->message = "the cover radius is too small: " + fault->message;
    return fault;
  }
  if (Finding fault = audit_depth(task, centers, verdict)) return fault;
  const double slack = task.slack(claimed);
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
  const auto accepts = [&](double length, bool is_strict) {
    return length >= 0 &&
           is_acceptable(task, centers, wired, length, is_strict ? task.slack(length) : 0);
  };
  if (task.limits_links()) {
    const double said = verdict.longest_link;
    if (!accepts(said + task.slack(said), false) || accepts(said - task.slack(said), true))
      return fault("the least length of link that keeps the rules is not ", said);
  } else if (!(std::abs(verdict.longest_link - longest) <= task.slack(longest))) {
    return fault("the longest link is ", verdict.longest_link, ", not ", longest);
  }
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
  // Networks that survive apart need not use a link that would join them.
  const std::size_t most =
      std::max(networks_within(lengths, reach * (1 - 1e-10)),
               task.siting.survive > 0 && verdict.survives ? task.networks() : 1);
  if (verdict.group_count < least || verdict.group_count > most)
    return fault("there are ", least, " groups, not ", verdict.group_count);
  if (verdict.connected !=
      (verdict.group_count <= task.networks() && verdict.survives && verdict.within_hops))
    return fault("connected is ", verdict.connected, " with ", verdict.group_count, " groups");
  if (task.limits_links() && (verdict.connected ? !accepts(reach * (1 + 1e-10) + 1.5 * slack, false)
                                                : accepts(reach * (1 - 1e-10), true)))
    return fault("connected is ", verdict.connected, ", against the rules of the network");
  const auto is_far = [&](std::uint32_t hops) {
    return hops > task.siting.max_hops.value_or(no_gateway);
  };
  if (verdict.within_hops == std::any_of(verdict.hops.begin(), verdict.hops.end(), is_far) ||
      (task.siting.survive == 0 && !verdict.survives))
    return fault("within_hops is ", verdict.within_hops, " and survives is ", verdict.survives);
  if (verdict.group.size() != centers.size()) return fault("not every center has a group");
  return std::nullopt;
}

Finding audit_footing(const Task& task, Centers added, const Verdict& verdict) {
  const Terrain terrain(task);
  const Indices& listed = verdict.outside;
  for (std::size_t i = 0; i < added.size(); ++i) {
    const bool outside = std::binary_search(listed.begin(), listed.end(), verdict.existing + i);
    const Footing footing = terrain.footing_beside(added.first(i), added[i], verdict.radius);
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
  return kept && !check_links(task, cover, kept->gateways, reach) &&
         !check_rules(task, cover, kept->gateways, reach);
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
  const double longest = reach * (1 + 1e-15) + (task.sides ? 1e-6 + 1e-9 * reach : slack);
  Finding links = check_links(task, cover, kept->gateways, longest);
  if (!links) links = check_rules(task, cover, kept->gateways, longest);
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
  if (faults.empty() && task.has_rules()) {
    if (const Finding fault = check_analysis(task, cover)) faults.push_back(*fault);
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
  if (verdict.radius == HUGE_VAL) return std::nullopt;  // too few sites, and nothing to judge at
  if (Finding fault = audit_links(task, all, kept->gateways, verdict)) return fault;
  const double reach = task.link_ratio * verdict.radius - 2 * task.slack(verdict.radius);
  if (Finding fault = check_unused(task, verdict.unused, *kept, all, reach * (1 - 1e-9)))
    return fault;
  if (Finding fault = check_hops(task, all, kept->gateways, verdict.hops, verdict.radius))
    return fault;
  if (Finding fault = task.has_rules() ? check_analysis(task, centers, verdict) : std::nullopt)
    return fault;
  return audit_footing(task, centers, verdict);
}

}  // namespace cdcp::oracle::sited
