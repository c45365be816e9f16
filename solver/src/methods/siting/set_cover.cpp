#include "methods/siting/set_cover.hpp"

#include <algorithm>
#include <utility>

#include "certify/gaps.hpp"
#include "certify/links.hpp"
#include "geometry/spanning_tree.hpp"
#include "methods/siting/tuning.hpp"

namespace cdcp::detail {
namespace {

using Lists = std::vector<std::vector<std::uint32_t>>;

// What a point costs in a triangulation, a vertex in a check, and a check itself, in list entries.
constexpr double mesh_work = 1000;
constexpr double vertex_work = 100;
constexpr double check_work = 5000;
constexpr double branching_work = 1e5;  // the most for one exact choice of groups

// Few groups that serve every list: those that a list cannot do without, then greedily. Stops early
// once there are more than `enough`.
std::vector<std::uint32_t> serving_groups(Lists lists, std::size_t groups, std::size_t enough) {
  std::vector<std::size_t> served(groups);
  const auto count_served = [&] {
    std::fill(served.begin(), served.end(), 0);
    for (const auto& list : lists) {
      for (const std::uint32_t group : list) ++served[group];
    }
  };
  std::vector<bool> is_taken(groups);
  std::vector<std::uint32_t> taken;
  const auto take = [&](std::uint32_t group) {
    if (!is_taken[group]) taken.push_back(group);
    is_taken[group] = true;
  };
  for (const auto& list : lists) {
    if (list.size() == 1) take(list[0]);
  }
  count_served();
  std::stable_sort(taken.begin(), taken.end(),
                   [&](auto a, auto b) { return served[a] > served[b]; });
  while (true) {
    std::erase_if(lists, [&](const auto& list) {
      return std::any_of(list.begin(), list.end(), [&](auto group) { return is_taken[group]; });
    });
    if (lists.empty()) return taken;
    if (taken.size() > enough) {
      for (const auto& list : lists) take(list[0]);
      return taken;
    }
    count_served();
    take(static_cast<std::uint32_t>(std::max_element(served.begin(), served.end()) -
                                    served.begin()));
  }
}

// Whether `room` more groups serve every list; if so they are added to `taken`. It tries each group
// of the shortest list in turn, and gives up once `work` list entries have been read.
bool can_serve(const Lists& lists, std::size_t room, double& work,
               std::vector<std::uint32_t>& taken) {
  if (lists.empty()) return true;
  if (room == 0) return false;
  const auto shorter = [](const auto& a, const auto& b) { return a.size() < b.size(); };
  for (const std::uint32_t group : *std::min_element(lists.begin(), lists.end(), shorter)) {
    if (work <= 0) return false;
    Lists rest;
    for (const auto& list : lists) {
      work -= static_cast<double>(list.size());
      if (!std::binary_search(list.begin(), list.end(), group)) rest.push_back(list);
    }
    taken.push_back(group);
    if (can_serve(rest, room - 1, work, taken)) return true;
    taken.pop_back();
  }
  return false;
}

// The same as serving_groups(), but greed is not the last word where it takes too many. Each list
// is ascending.
std::vector<std::uint32_t> groups_to_use(Lists lists, std::size_t groups, std::size_t enough) {
  std::vector<std::uint32_t> greedy = serving_groups(lists, groups, enough);
  if (greedy.size() <= enough) return greedy;
  std::sort(lists.begin(), lists.end());
  lists.erase(std::unique(lists.begin(), lists.end()), lists.end());
  std::vector<std::uint32_t> taken;
  double work = branching_work;
  return can_serve(lists, enough, work, taken) ? taken : greedy;
}

}  // namespace

SetCover::SetCover(const Problem& problem, const Sampler& sampler, double radius,
                   const std::vector<Point>& seeds, std::vector<Point>& gaps)
    : problem_(problem),
      sampler_(sampler),
      radius_(radius),
      gaps_(gaps),
      candidates_(sampler.candidates(radius)),
      witnesses_(sampler.witnesses(radius)) {
  witnesses_.insert(witnesses_.end(), gaps.begin(), gaps.end());
  build(seeds);
}

std::vector<SetCover::Site> SetCover::coverers(Point witness) const {
  std::vector<Site> sites;
  grid_->for_each_near(witness, [&](Site site) {
    if (is_usable_[site]) sites.push_back(site);
  });
  return sites;
}

// All sites together fall into groups that no link joins, and the rule allows only so many. Marks
// the sites of the others as not usable, and returns the longest link that is worth knowing of.
double SetCover::choose_networks(const Lists& lists) {
  const LinkRule rule = problem_.link_rule();
  const double link = problem_.link_ratio * radius_;
  if (rule.networks >= sites_.size()) return link;
  DisjointSets groups = wired_sets(sites_.size(), rule.gateways);
  double needed = 0;
  for (const Link edge : minimum_spanning_tree(Delaunay(sites_, problem_.threads))) {
    const double length2 = norm2(sites_[edge.from] - sites_[edge.to]);
    if (length2 > square(link)) continue;
    groups.unite(edge.from, edge.to);
    needed = std::max(needed, length2);
  }
  work_ += mesh_work * static_cast<double>(sites_.size());
  if (groups.count() > rule.networks) {
    Lists options = lists;
    for (std::vector<Site>& list : options) {
      for (Site& site : list) site = groups.find(site);
      std::sort(list.begin(), list.end());
      list.erase(std::unique(list.begin(), list.end()), list.end());
    }
    const std::vector<std::uint32_t> taken = groups_to_use(options, sites_.size(), rule.networks);
    std::vector<bool> is_taken(sites_.size());
    for (std::size_t i = 0; i < std::min(taken.size(), rule.networks); ++i)
      is_taken[taken[i]] = true;
    for (Site site = 0; site < sites_.size(); ++site)
      is_usable_[site] = is_taken[groups.find(site)];
    for (std::size_t w = 0; w < options.size() && !obstacle_; ++w) {
      if (std::none_of(options[w].begin(), options[w].end(), [&](Site g) { return is_taken[g]; })) {
        obstacle_ = {witnesses_[w], taken.size()};
      }
    }
  }
  // With very long links, each site would be linked to most others.
  const double affordable =
      radius_ * std::sqrt(8 * siting_tuning::max_links / static_cast<double>(lists.size()));
  return std::min(link, std::max(affordable, 2 * std::sqrt(needed)));
}

void SetCover::build(const std::vector<Point>& seeds) {
  work_ = work();
  search_.reset();
  const std::span<const Point> fixed = problem_.fixed();
  const Ground& ground = *problem_.constraints->ground;
  const auto index_sites = [&] {
    candidates_.insert(candidates_.end(), seeds.begin(), seeds.end());
    for (Point& p : candidates_) p = snap(p);
    candidates_ = one_per_cell(candidates_, 0);
    sites_.assign(fixed.begin(), fixed.end());
    sites_.insert(sites_.end(), candidates_.begin(), candidates_.end());
    grid_.emplace(sites_, radius_);
    is_usable_.assign(sites_.size(), true);
    work_ += mesh_work / 2 * static_cast<double>(sites_.size());
  };
  index_sites();
  Lists lists;
  const std::size_t known = candidates_.size();
  for (const Point witness : witnesses_) {
    const std::vector<Site>& list = lists.emplace_back(coverers(witness));
    const auto is_new = [&](Site site) { return site >= fixed.size(); };
    if (ground.is_empty() || std::any_of(list.begin(), list.end(), is_new)) continue;
    const Point nearest = ground.nearest(witness);
    if (norm(nearest - witness) <= radius_) candidates_.push_back(nearest);
  }
  const auto list_again = [&] {
    index_sites();
    for (std::size_t w = 0; w < lists.size(); ++w) lists[w] = coverers(witnesses_[w]);
  };
  if (candidates_.size() > known) list_again();
  for (std::size_t w = 0; w < lists.size() && !obstacle_; ++w) {
    if (lists[w].empty()) obstacle_ = {witnesses_[w], 0};
  }
  if (obstacle_) return;
  double link = choose_networks(lists);
  if (obstacle_) {
    const std::vector<Point> ends = sampler_.other_crossings(sites_, radius_);
    if (ends.empty()) return;
    candidates_.insert(candidates_.end(), ends.begin(), ends.end());
    obstacle_.reset();
    list_again();
    link = choose_networks(lists);
    if (obstacle_) return;
  }

  search_.emplace(sites_, fixed.size(), problem_.link_rule(), link);
  for (std::vector<Site>& list : lists) {
    std::erase_if(list, [&](Site site) { return !is_usable_[site]; });
    search_->add_witness(std::move(list));
  }
  std::vector<Site> start;
  for (const Point seed : seeds) {
    grid_->for_each_near(snap(seed), [&](Site site) {
      if (site >= fixed.size() && sites_[site] == snap(seed) && is_usable_[site])
        start.push_back(site);
    });
  }
  search_->start_from(start);
}

Placement SetCover::chosen_layout() const {
  Placement layout = {radius_};
  for (const Site site : search_->chosen()) {
    if (site >= problem_.fixed().size()) layout.centers.push_back(sites_[site]);
  }
  for (Site site = 0; site < problem_.fixed().size(); ++site) {
    if (!search_->is_chosen(site)) layout.unused.push_back(site);
  }
  return layout;
}

// False if the chosen sites leave no gap, but for rounding.
bool SetCover::add_gaps() {
  std::vector<Point> chosen;
  for (const Site site : search_->chosen()) chosen.push_back(sites_[site]);
  work_ += check_work + mesh_work * static_cast<double>(chosen.size()) +
           vertex_work * static_cast<double>(problem_.shape.vertex_count());
  std::vector<Gap> gaps = gaps_wider_than(radius_, problem_.shape, Delaunay(chosen));
  std::erase_if(gaps, [&](const Gap& gap) {
    return norm2(gap.place - chosen[gap.center]) <= square(radius_);
  });
  std::stable_sort(gaps.begin(), gaps.end(),
                   [](const Gap& a, const Gap& b) { return a.distance > b.distance; });
  std::vector<Point> places;
  for (const Gap& gap : gaps) places.push_back(gap.place);
  bool lacks_site = false;
  for (const Point place : one_per_cell(places, radius_ / 2)) {
    gaps_.push_back(place);
    witnesses_.push_back(place);
    std::vector<Site> sites = coverers(place);
    lacks_site = lacks_site || sites.empty();
    if (!lacks_site) search_->add_witness(std::move(sites));
  }
  if (!lacks_site) return !search_->is_covered();
  build(chosen_layout().centers);
  return true;
}

std::optional<Placement> SetCover::any_cover() {
  for (int round = 0; !obstacle_; ++round) {
    search_->cover_greedily();
    if (!add_gaps()) return chosen_layout();
    // Ground that is exactly a radius away needs endlessly many centers.
    const bool endless = round > siting_tuning::max_witness_rounds || gaps_.size() > 20 * max_sites;
    if (endless && !obstacle_) obstacle_ = {gaps_.back(), 0};
  }
  return std::nullopt;
}

std::optional<Placement> SetCover::cover_with(std::size_t k, double work_limit, Random& random,
                                              Run& run) {
  while (!obstacle_ && work() < work_limit &&
         search_->cover_with(k, work_limit - work_, random, run)) {
    if (!add_gaps()) return chosen_layout();
  }
  return std::nullopt;
}

}  // namespace cdcp::detail
