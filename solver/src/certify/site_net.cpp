#include "certify/site_net.hpp"

#include <algorithm>

#include "certify/proof_work.hpp"

namespace cdcp::detail {
namespace {

constexpr double lookup_work = 200;
constexpr double link_work = 40;  // which is also to limit the memory

std::vector<Point> all_of_pool(const SitePool& pool) {
  std::vector<Point> all = pool.fixed;
  all.insert(all.end(), pool.points.begin(), pool.points.end());
  return all;
}

}  // namespace

SiteNet::SiteNet(const Problem& problem, double radius, double most_work)
    : pool_(problem, radius, no_gateway),
      need_(problem.demand.need),
      survive_(problem.rule.survive),
      sites_(all_of_pool(pool_)),
      grid_(sites_, pool_.cover),
      links_(sites_.size()) {
  const PointGrid near(sites_, pool_.link);
  for (std::uint32_t i = 0; i < sites_.size(); ++i) {
    near.for_each_near(sites_[i], [&](std::uint32_t j) {
      if (j != i) links_[i].push_back(j);
    });
    work_ += lookup_work + link_work * static_cast<double>(links_[i].size());
    if (work_ > most_work) throw TooCostly();
  }
  // No existing site is ever taken away, so a star does for the wires.
  for (std::uint32_t i = 1; i < problem.rule.gateways; ++i) {
    links_[0].push_back(i);
    links_[i].push_back(0);
  }
}

SiteList SiteNet::covering(std::optional<Point> place) {
  if (!place) return {0};
  SiteList sites;
  const std::size_t looked =
      grid_.for_each_near(*place, [&](std::uint32_t i) { sites.push_back(i); });
  work_ += lookup_work + 8 * static_cast<double>(looked);
  return sites;
}

std::uint32_t SiteNet::demand(const SiteList& covering) const {
  std::uint32_t left = need_;
  for (const std::uint32_t site : covering) left -= is_fixed(site) && left > 0 ? 1 : 0;
  return left;
}

// If a layout had one site in the cut, and both ends were served without it, it would be a cut
// site.
std::uint32_t SiteNet::demand(const SiteList& cut, const SiteList& from, const SiteList& to) {
  if (!survive_) return 1;
  const std::vector<char> in_cut = marks(cut);
  const auto meets = [&](const SiteList& end) {
    return std::any_of(end.begin(), end.end(), [&](std::uint32_t i) { return in_cut[i] != 0; });
  };
  return need_ == 1 && (meets(from) || meets(to)) ? 1 : 2;
}

std::vector<char> SiteNet::marks(const SiteList& list) {
  std::vector<char> marked(sites_.size());
  for (const std::uint32_t site : list) marked[site] = 1;
  work_ += static_cast<double>(50 + list.size()) + static_cast<double>(sites_.size()) / 8;
  return marked;
}

std::vector<char> SiteNet::reached(const SiteList& from, const SiteList& cut) {
  const std::vector<char> in_cut = marks(cut);
  std::vector<char> seen = marks(from);
  for (SiteList open = from; !open.empty();) {
    const std::uint32_t site = open.back();
    open.pop_back();
    if (in_cut[site] != 0) continue;
    work_ += static_cast<double>(10 + 2 * links_[site].size());
    for (const std::uint32_t next : links_[site]) {
      if (seen[next] == 0) open.push_back(next);
      seen[next] = 1;
    }
  }
  return seen;
}

}  // namespace cdcp::detail
