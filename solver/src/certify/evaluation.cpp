#include "certify/evaluation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "certify/analysis.hpp"
#include "certify/arguments.hpp"
#include "certify/blocks.hpp"
#include "certify/gaps.hpp"
#include "certify/hops.hpp"
#include "certify/keeping.hpp"
#include "certify/site_choice.hpp"
#include "geometry/spanning_tree.hpp"
#include "support/large_vector.hpp"
#include "support/parallel.hpp"

namespace cdcp::detail {
namespace {

// The centers that pass a test of the frame.
template <bool (Frame::*passes)(Point) const>
std::vector<Delaunay::Input> sites_in(const Frame& frame, std::span<const Point> centers) {
  std::vector<Delaunay::Input> sites = large_vector<Delaunay::Input>(centers.size());
  for (std::uint32_t i = 0; i < centers.size(); ++i) {
    if ((frame.*passes)(centers[i])) sites.push_back({frame.to_local(centers[i]), i});
  }
  return sites;
}

void measure_cover(const Shape& shape, const Delaunay& mesh, Verdict& verdict) {
  const Gap gap = widest_gap(shape, mesh);
  verdict.cover_radius = shape.frame().to_world(gap.distance);
  verdict.worst_gap = shape.frame().to_world(gap.place);
}

// For layouts so far from the region that no one frame holds both.
void measure_far_layout(const Shape& shape, std::span<const Point> centers, unsigned threads,
                        Verdict& verdict) {
  verdict.links = minimum_spanning_tree_at_any_scale(centers, threads);
  verdict.worst_gap = shape.parts()[0].outer[0];
  verdict.cover_radius = infinity;
  for (const Point c : centers) {
    verdict.cover_radius = std::min(verdict.cover_radius, world_distance(c, verdict.worst_gap));
  }
  // Unless the region is a mere point next to that, the centers out of reach cover none of it.
  if (verdict.cover_radius < extent(shape.bounds()) * (local_reach / 1024)) {
    measure_cover(shape, Delaunay(sites_in<&Frame::reaches>(shape.frame(), centers), threads),
                  verdict);
  }
}

Verdict measure_in_plane(const Shape& shape, std::span<const Point> centers, unsigned threads) {
  Verdict verdict;
  std::vector<Delaunay::Input> sites = sites_in<&Frame::holds>(shape.frame(), centers);
  if (sites.size() < centers.size() || shape.size() == 0) {
    measure_far_layout(shape, centers, threads, verdict);
    return verdict;
  }
  const Delaunay mesh(std::move(sites), threads);
  parallel_for(2, threads_for(centers.size(), threads), [&](std::size_t task) {
    if (task == 0) verdict.links = minimum_spanning_tree(mesh);
    if (task == 1) measure_cover(shape, mesh, verdict);
  });
  return verdict;
}

// Centers in the user's coordinates, and in the plane.
class Charted {
 public:
  Charted(const Model& model, std::span<const Point> centers, bool in_plane)
      : model_(model), given_(centers), in_plane_(in_plane && !model.surface().is_plane()) {
    for (std::size_t i = 0; i < centers.size(); ++i) {
      if (model.surface().is_plane()) check_coordinates(centers[i], "center", i);
      if (!model.surface().is_plane()) charted_.push_back(model.surface().to_plane(centers[i]));
    }
  }

  [[nodiscard]] std::span<const Point> plane() const {
    return charted_.empty() ? given_ : charted_;
  }

  [[nodiscard]] std::vector<Point> local() const {
    std::vector<Point> local;
    for (const Point p : plane()) local.push_back(model_.shape().frame().to_local_clamped(p));
    return local;
  }

  // The most that the plane overstates a length among them.
  [[nodiscard]] double scale() const {
    double reach2 = 0;
    for (const Point p : charted_) reach2 = std::max(reach2, norm2(p));
    return model_.surface().scale_within(std::sqrt(reach2));
  }

  [[nodiscard]] LinkLength lengths() const {
    if (in_plane_)
      return [this](Link link) { return norm(charted_[link.from] - charted_[link.to]); };
    return
        [this](Link link) { return model_.surface().length(given_[link.from], given_[link.to]); };
  }

 private:
  const Model& model_;
  std::span<const Point> given_;
  std::vector<Point> charted_;
  bool in_plane_;
};

// How far points of the plane are from where a new center may stand, or 0 within the slack.
class Trespass {
 public:
  Trespass(const Model& model, const Ground& ground, double slack)
      : model_(model),
        shape_(model.shape()),
        ground_(ground),
        locator_(shape_),
        slack_(slack),
        limit_(shape_.frame().to_local(slack)),
        dent_(shape_.convex() != nullptr && shape_.may_have_dents()
                  ? shape_.frame().to_local(slack_ulps * shape_.ulp())
                  : 0) {}

  double operator()(Point p) {
    const Frame& frame = shape_.frame();
    if (ground_.is_region()) {
      if (shape_.size() == 0 || !frame.reaches(p))
        return past(slack_, world_distance(p, shape_.parts()[0].outer[0]));
      const Point local = frame.to_local(p);
      // The hull stands in for a convex region, except where a dent could tip the scale.
      double distance = locator_.distance(local);
      if (distance <= limit_ && distance + dent_ > limit_)
        distance = locator_.distance_by_sides(local);
      return frame.to_world(past(limit_, distance));
    }
    const Point local = frame.to_local_clamped(p);
    double distance = frame.to_world(ground_.distance(local));
    // Round a region of one point the slack may be finer than the frame.
    if (shape_.size() == 0 && local == Point{} && ground_.is_lone_point({})) {
      distance = world_distance(p, shape_.bounds().min);
      for (const Site& site : model_.siting().allowed.points)
        distance = std::min(distance, world_distance(p, model_.surface().to_plane(site.place)));
    }
    return past(slack_ + ulp(std::max(std::abs(p.x), std::abs(p.y))), distance);
  }

 private:
  static double past(double limit, double distance) { return distance > limit ? distance : 0; }

  const Model& model_;
  const Shape& shape_;
  const Ground& ground_;
  Locator locator_;
  double slack_;
  double limit_;
  double dent_;
};

// Lists the existing sites that have moved, and the new centers that are off the ground.
void find_misplaced(const Model& model, const Problem& problem, std::span<const Point> centers,
                    std::span<const Point> in_plane, Verdict& verdict) {
  const Surface& surface = model.surface();
  const std::vector<Site> sites = model.siting().sites_in_use(verdict.unused);
  verdict.existing = sites.size();
  Trespass trespass(model, problem.ground, surface.slack(verdict.radius));
  // Where a second site counts for something, an allowed point holds only one.
  const bool doubles_count = problem.rule.survive || problem.demand.need > 1;
  std::set<Point, decltype(&xy_less)> taken(xy_less);
  const auto is_taken = [&](Point p) {
    const Ground& ground = problem.ground;
    if (ground.is_region() && !ground.is_discrete()) return false;

    const Point nearest = ground.nearest(problem.shape.frame().to_local_clamped(p));
    return ground.is_lone_point(nearest) && !taken.insert(nearest).second;
  };
  for (std::uint32_t i = 0; i < centers.size(); ++i) {
    if (i < sites.size() && centers[i] == sites[i].place) continue;
    double distance =
        i < sites.size() ? surface.length(centers[i], sites[i].place) : trespass(in_plane[i]);
    if (i >= sites.size() && distance == 0 && !(doubles_count && is_taken(in_plane[i]))) continue;
    if (i >= sites.size() && !surface.is_plane() && distance > 0 && distance < infinity) {
      const Point nearest =
          problem.ground.nearest(problem.shape.frame().to_local_clamped(in_plane[i]));
      distance = surface.length(centers[i], problem.metric.to_user(nearest));
    }
    verdict.outside.push_back(i);
    verdict.outside_by.push_back(distance);
  }
  verdict.inside = verdict.outside.empty();
}

void count_hops(const Charted& charted, const Frame& frame, std::size_t gateways, double limit,
                bool relink, Verdict& verdict) {
  const LinkLength length = charted.lengths();
  Hops hops =
      fewest_hops(charted.local(), gateways,
                  frame.to_local(limit) * std::min(charted.scale(), 2.0) * (1 + relative_slack) +
                      construction_error,
                  [&](Link link) { return length(link) <= limit; });
  verdict.hops = std::move(hops.count);
  if (!relink) return;
  DisjointSets joined = wired_sets(verdict.hops.size(), gateways);
  hops.links.insert(hops.links.end(), verdict.links.begin(), verdict.links.end());
  verdict.links.clear();
  for (const Link link : hops.links) {
    if (joined.unite(link.from, link.to)) verdict.links.push_back(link);
  }
}

// The radius that is needed is found by bisection, whose last digits must not fail one that will
// do.
void measure_demand(const Problem& problem, std::span<const Point> centers, double allowed,
                    Verdict& verdict) {
  const Weighing weighing(problem);
  const Service service(problem, weighing, centers);
  verdict.cover_radius = problem.shape.frame().to_world(service.needed_radius());
  if (verdict.cover_radius > allowed && service.meets(problem.shape.frame().to_local(allowed)))
    verdict.cover_radius = allowed;
  verdict.worst_gap = problem.shape.frame().to_world(service.widest().place);
}

// The lengths of links that the strict parts of a rule need, in the user's unit.
struct Strictness {
  Strictness(const Problem& problem, const NetworkRule& rule, std::span<const Point> centers)
      : frame(problem.shape.frame()),
        for_hops(frame.to_world(least_link_for_hops(problem.metric, centers, rule))) {
    if (!rule.survive) return;
    links = sparse_links(centers, rule.gateways, problem.metric);
    Survival least = least_survival(centers.size(), links, rule.networks);
    for_survival = frame.to_world(least.longest);
    forest = std::move(least.forest);
  }

  // Networks that survive apart need not use the one link that would join them, however short.
  void keep_apart(std::size_t count, Verdict& verdict) const {
    DisjointSets sets(count);
    for (const Link link : forest) sets.unite(link.from, link.to);
    sets.number_by_size(verdict.group);
    verdict.group_count = sets.count();
    verdict.links = forest;
  }

  // Those that close the loops of this forest.
  [[nodiscard]] std::vector<Link> spare_links(const Verdict& verdict, std::size_t gateways) const {
    std::vector<MeasuredLink> all;
    for (const Link wire : wires_of(gateways)) all.push_back({0, wire});
    for (const Link link : verdict.links) all.push_back({0, link});
    for (const MeasuredLink& one : links)
      all.insert(all.end(), frame.to_world(one.length) <= for_survival ? 1 : 0, one);
    std::vector<Link> spare = least_survival(verdict.group.size(), all, verdict.group_count).spare;
    std::erase_if(spare, [&](Link link) { return std::max(link.from, link.to) < gateways; });
    return spare;
  }

  const Frame& frame;
  double for_hops;
  double for_survival = 0;
  std::vector<MeasuredLink> links;
  std::vector<Link> forest;
};

Verdict evaluate(const Model& model, const Layout& layout, const Charted& charted,
                 const Judging& judging) {
  const Surface& surface = model.surface();
  const std::size_t count = layout.centers.size();
  Problem problem = model.problem(0, layout.link_ratio, judging.threads);
  problem.demand.share = judging.share.value_or(problem.demand.share);
  const NetworkRule rule = without(problem.rule, layout.unused);
  const LinkLength length = charted.lengths();
  Verdict verdict = measure_in_plane(problem.shape, charted.plane(), judging.threads);
  if (!surface.is_plane() && !judging.in_plane) {
    for (const Link link : verdict.links)
      verdict.longest_link = std::max(verdict.longest_link,
                                      norm(charted.plane()[link.from] - charted.plane()[link.to]));
    surface.correct(layout.centers, charted.scale(), verdict);
  }
  if (!problem.demand.is_all_once())
    measure_demand(problem, charted.local(),
                   judging.radius ? *judging.radius + surface.slack(*judging.radius) : infinity,
                   verdict);
  verdict.worst_gap = surface.from_plane(verdict.worst_gap);
  measure_links(count, rule, layout.link_ratio, length, verdict);
  const Strictness strict(problem, rule, rule.is_strict() ? charted.local() : std::vector<Point>());
  verdict.longest_link = std::max({verdict.longest_link, strict.for_hops, strict.for_survival});
  if (rule.is_strict())
    verdict.needed_radius =
        std::max(verdict.needed_radius, verdict.longest_link / layout.link_ratio);
  verdict.radius = judging.radius.value_or(verdict.needed_radius);
  const double slack = surface.slack(verdict.radius);
  const double limit = layout.link_ratio * verdict.radius + slack;
  verdict.covered =
      verdict.cover_radius <= verdict.radius + slack && verdict.cover_radius < infinity;
  verdict.survives = strict.for_survival <= limit;
  verdict.within_hops = strict.for_hops <= limit;
  judge_groups(count, rule, limit, length, verdict);
  if (rule.survive && rule.networks > 1 && verdict.survives) strict.keep_apart(count, verdict);
  verdict.connected = verdict.connected && verdict.survives && verdict.within_hops;
  verdict.connected = verdict.connected && (!rule.rooted || rule.gateways == problem.rule.gateways);
  verdict.siting = model.siting();
  if (judging.share) verdict.siting.share = judging.share;
  verdict.unused.assign(layout.unused.begin(), layout.unused.end());
  find_misplaced(model, problem, layout.centers, charted.plane(), verdict);
  if (problem.rule.gateways > 0)
    count_hops(charted, problem.shape.frame(), rule.gateways, limit, judging.by_hops, verdict);
  if (rule.survive && verdict.connected)
    verdict.analysis.spare_links = strict.spare_links(verdict, rule.gateways);
  if (is_always_analysed(model.siting()) && judging.analyses)
    analyse(model, layout.centers, layout.unused, {verdict.radius, layout.link_ratio, true},
            verdict.analysis);
  return verdict;
}

bool survives_by_own_links(const Cover& cover, std::size_t gateways, const LinkLength& length,
                           double limit) {
  std::vector<MeasuredLink> all;
  for (const std::vector<Link>& links : {wires_of(gateways), cover.links}) {
    for (const Link link : links) all.push_back({0, link});
  }
  for (const Link link : cover.analysis.spare_links) {
    if (std::max(link.from, link.to) >= cover.centers.size() || link.from == link.to ||
        length(link) > limit)
      return false;
    all.push_back({0, link});
  }
  return least_survival(cover.centers.size(), all, cover.networks).longest == 0;
}

void check_claims(std::size_t count, double link_ratio, std::optional<double> radius) {
  check_count(count);
  check_link_ratio(link_ratio);
  if (radius) check_radius(*radius);
}

}  // namespace

Verdict evaluate(const Model& model, const Layout& layout, const Judging& judging) {
  return evaluate(model, layout, Charted(model, layout.centers, judging.in_plane), judging);
}

Verdict verify(const Model& model, std::span<const Point> centers, double link_ratio,
               const Judging& judging) {
  const Problem problem = model.problem(centers.size(), link_ratio, judging.threads);
  check_claims(problem.disk_count(), link_ratio, judging.radius);
  if (problem.fixed.empty()) return evaluate(model, {centers, {}, link_ratio}, judging);
  const std::vector<Point> local = Charted(model, centers, false).local();
  std::vector<Point> all;
  for (const Site& site : model.siting().sites_in_use({})) all.push_back(site.place);
  all.insert(all.end(), centers.begin(), centers.end());
  const Frame& frame = problem.shape.frame();
  std::optional<SiteChoice> choices;
  if (problem.asks_for_trees())
    choices.emplace(
        problem, local,
        [&](Link link) {
          return frame.to_local(model.surface().length(all[link.from], all[link.to]));
        },
        SiteChoice::verdict_work);
  const auto verdict_on = [&](const Choice& choice) {
    Verdict verdict =
        evaluate(model, {without(all, choice.unused), choice.unused, link_ratio}, judging);
    verdict.best_choice = choice.is_best;
    return verdict;
  };
  const Choice least = choices ? choices->least_radius() : sites_for_least_radius(problem, local);
  Verdict verdict = verdict_on(least);
  if (!judging.radius) return verdict;
  // The radius that the layout needs does not depend on the one that it is judged at.
  const double slack = model.surface().slack(*judging.radius);
  const double limit = frame.to_local(link_ratio * *judging.radius + slack);
  const Choice asked = choices ? choices->within(limit, frame.to_local(*judging.radius + slack))
                               : sites_within(problem, local, limit);
  if (asked.unused == least.unused || asked.unused.size() == all.size()) return verdict;
  Verdict other = verdict_on(asked);
  other.needed_radius = std::min(other.needed_radius, verdict.needed_radius);
  const auto serves = [](const Verdict& one) { return one.covered && one.connected; };
  return serves(verdict) && !serves(other) ? verdict : other;
}

Verdict verify(const Model& model, const Cover& cover, unsigned threads, bool try_plane) {
  check_claims(cover.centers.size(), cover.link_ratio, cover.radius);
  if (const std::size_t sites = model.siting().sites_in_use(cover.unused).size();
      sites != cover.existing || sites > cover.centers.size()) {
    throw InputError(
        InputError::Kind::argument,
        fmt::format("the answer counts {} existing sites among its {} centers, and uses {}",
                    cover.existing, cover.centers.size(), sites));
  }
  const NetworkRule rule = without(model.problem(0, cover.link_ratio, threads).rule, cover.unused);
  for (bool in_plane = try_plane && !model.surface().is_plane() && !rule.is_strict();;
       in_plane = false) {
    const Charted charted(model, cover.centers, in_plane);
    Verdict verdict = evaluate(model, {cover.centers, cover.unused, cover.link_ratio}, charted,
                               {cover.radius, threads, in_plane, false, true,
                                cover.share_bound ? cover.siting.share : std::nullopt});
    verdict.connected =
        verdict.connected && cover.networks <= rule.networks &&
        is_spanning_forest(cover.links, cover.centers.size(), {cover.networks, rule.gateways},
                           cover.link_ratio * cover.radius + model.surface().slack(cover.radius),
                           charted.lengths());
    if (rule.survive && verdict.connected)
      verdict.connected = verdict.survives = survives_by_own_links(
          cover, rule.gateways, charted.lengths(),
          cover.link_ratio * cover.radius + model.surface().slack(cover.radius));
    if (!in_plane || verdict.ok()) return verdict;
  }
}

}  // namespace cdcp::detail
