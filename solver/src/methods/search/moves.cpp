#include "methods/search/moves.hpp"

#include <algorithm>

#include "geometry/delaunay.hpp"
#include "methods/loops/layers.hpp"
#include "methods/loops/tuning.hpp"
#include "methods/search/chains.hpp"
#include "methods/search/tuning.hpp"
#include "methods/starts.hpp"
#include "methods/strips/lattice.hpp"
#include "methods/strips/strips.hpp"

namespace cdcp::detail {

using namespace tuning;

namespace {

double draw(Range range, Random& random) { return random.uniform(range.low, range.high); }

void shake_round(Point mid, double radius, std::span<Point> centers, Random& random) {
  const double reach = draw(cluster_reach, random) * radius;
  const double strength = draw(cluster_shake, random) * radius;
  for (Point& center : centers) {
    if (norm(center - mid) < reach) center += strength * random.in_unit_disk();
  }
}

// Lets whole rows slip past each other.
void shake_all(const Candidate& from, std::span<Point> centers, Random& random) {
  const double strength = draw(global_shake, random) * from.radius;
  for (Point& center : centers) center += strength * random.in_unit_disk();
}

}  // namespace

void jiggle(std::span<Point> centers, Random& random) {
  for (Point& center : centers) center += jiggle_size * random.in_unit_disk();
}

std::size_t idle_center(const Candidate& layout, std::size_t count, Random& random) {
  std::size_t idlest = 0;
  double least = infinity;
  for (std::size_t i = 0; i <= std::min<std::size_t>(count / 4, max_idle_draws); ++i) {
    const std::size_t center = random.below(count);
    double load = 0;
    for (const Violation& violation : layout.violations) {
      const bool near =
          norm2(violation.place - layout.centers[center]) < square(load_reach * layout.radius);
      load += near ? violation.excess : 0;
    }
    if (load < least) {
      least = load;
      idlest = center;
    }
  }
  return idlest;
}

Point strained_place(const Candidate& layout, Random& random) {
  Violation worst = {{}, -1};
  for (int i = 0; i < tight_draws; ++i) {
    const Violation& violation = layout.violations[random.below(layout.violations.size())];
    if (violation.excess > worst.excess) worst = violation;
  }
  return worst.place + tight_scatter * random.in_unit_disk();
}

std::vector<Point> hop_nearby(const Candidate& from, Random& random) {
  std::vector<Point> centers = from.centers;
  if (random.chance(nearby_relocate_chance)) {
    const std::size_t moved = idle_center(from, centers.size(), random);
    centers[moved] = strained_place(from, random);
  } else {
    shake_round(strained_place(from, random), from.radius, centers, random);
  }
  return centers;
}

Moves::Moves(const Problem& problem, const Terrain& terrain, double unit)
    : problem_(problem),
      pattern_(pattern_problem(problem, problem.shape,
                               problem.k + fixed_near_region(problem, unit / 2))),
      terrain_(terrain),
      unit_(unit),
      outline_(lattice_outline(problem.shape, lattice_outline_radius * unit)),
      directions_(main_directions(problem.shape, outline_)) {
  problem_.threads = pattern_.threads = 1;
}

Point Moves::random_place(Random& random) const {
  const Box& box = terrain_.box();
  Point p;
  for (int attempt = 0; attempt < placing_attempts; ++attempt) {
    p = {random.uniform(box.min.x, box.max.x), random.uniform(box.min.y, box.max.y)};
    if (terrain_.contains(p)) return p;
  }
  return terrain_.nearest_on_outline(p);
}

std::vector<Point> Moves::random_lattice(Random& random) const {
  const auto k = static_cast<double>(pattern_.k);
  const bool aligned = random.chance(aligned_chance);
  const Point along = aligned ? directions_[random.below(directions_.size())] : random.heading();
  const bool is_honeycomb =
      allows_honeycomb(problem_) && random.chance(loop_tuning::honeycomb_chance);
  const double best = problem_.asks_for_trees() ? best_spacing(pattern_.link_ratio)
                                                : layer_spacing(problem_, is_honeycomb);
  // Squeezing a row by about one disk lets the rows fit the region in other ways.
  const double squeeze = std::min(max_squeeze, squeezed_disks / std::sqrt(k));
  const double stretch = random.chance(0.5) ? 1 : 1 - squeeze * random.uniform();
  const Pattern pattern = {
      best * stretch,
      {random.uniform(), aligned && random.chance(flush_chance) ? 0 : random.uniform()}};
  // Disks that barely meet the region are not needed once the others have moved.
  const auto budget = static_cast<std::size_t>(k + random.uniform(0, surplus_rows) * std::sqrt(k));
  if (!problem_.asks_for_trees()) {
    Problem whole = pattern_;
    whole.demand = problem_.demand;
    whole.rule.survive = problem_.rule.survive;
    const Stack stack = {is_honeycomb, pattern};
    Layers layers(whole, outline_, along);
    const double radius =
        layers.shrink(stack, unit_ / 2, 2 * unit_, static_cast<double>(budget), lattice_precision);
    return scaled(layers.lay(stack, radius).centers, 1 / unit_);
  }
  const Problem roomy = pattern_.with_count(2 * budget);
  Lattice lattice(roomy, outline_, along);
  const double high = 2 * unit_;
  if (!lattice.fits(pattern, high, budget)) return {};
  const double radius = lattice.shrink(pattern, unit_ / 2, high, budget, lattice_precision);
  return scaled(repair_lattice(roomy, lattice.lay(pattern, radius)), 1 / unit_);
}

// Drops the most crowded centers, a few at a time, and never two neighbours at once.
void Moves::thin(std::vector<Point>& centers, Random& random) const {
  while (centers.size() > pattern_.k) {
    const Delaunay mesh(centers);
    std::vector<std::pair<double, Delaunay::Site>> order;
    for (Delaunay::Site s = 0; s < mesh.site_count(); ++s) {
      const Point p = mesh.point(s);
      double first = mesh.is_repeat(s) ? 0 : infinity;
      double second = first;
      mesh.for_each_neighbor(s, [&](Delaunay::Site other) {
        const double distance = norm(mesh.point(other) - p);
        second = std::min(second, std::max(first, distance));
        first = std::min(first, distance);
      });
      const double room = std::min(norm(terrain_.nearest_on_outline(p) - p), 1.0);
      order.emplace_back(
          first + std::min(second, 2.0) / 2 + room + random.uniform(0, crowding_noise), s);
    }
    std::sort(order.begin(), order.end());
    std::vector<bool> spared(centers.size());
    std::size_t surplus = centers.size() - pattern_.k;
    for (const auto& [crowding, s] : order) {
      if (spared[s]) continue;
      mesh.for_each_neighbor(s, [&](Delaunay::Site other) { spared[other] = true; });
      centers[mesh.index(s)].x = infinity;
      if (--surplus == 0) break;
    }
    std::erase_if(centers, [](Point p) { return p.x == infinity; });
  }
}

std::vector<Point> Moves::pattern_start(Random& random, double& work) const {
  std::vector<Point> centers;
  if (!random.chance(random_start_count / (static_cast<double>(pattern_.k) + random_start_count))) {
    centers = random_lattice(random);
    thin(centers, random);
    work += (pattern_.projection_is_safe() && problem_.asks_for_trees() ? lattice_work
                                                                        : repaired_lattice_work) *
            static_cast<double>(pattern_.k + terrain_.side_count());
  }
  while (centers.size() < pattern_.k) centers.push_back(random_place(random));
  jiggle(centers, random);
  return centers;
}

// Centers that no chain takes go to the widest gaps and the longest links, a few at a time.
std::vector<Point> Moves::chained_start(double radius, Random& random, double& work) const {
  const bool taut =
      problem_.link_ratio < std::numbers::sqrt3 && problem_.rule.networks < problem_.k;
  if (!taut || terrain_.fixed().size() < 2 || problem_.disk_count() > max_chained ||
      terrain_.need() > 1 || !random.chance(chain_chance))
    return {};
  std::vector<Point> centers =
      scaled(continue_chains(terrain_, problem_.k, problem_.link_ratio * radius, random), unit_);
  const std::size_t batch = (problem_.k - centers.size()) / draws + 1;
  while (!centers.empty() && centers.size() < problem_.k) {
    const std::size_t before = centers.size();
    const Problem some = problem_.with_count(std::min(before + batch, problem_.k));
    if (random.chance(0.5)) add_relays(some, radius * unit_, centers);
    if (centers.size() == before) add_towards_gaps(some, centers);
    if (centers.size() == before) centers.push_back(centers[random.below(before)]);
    work += lattice_work * step_work(problem_.k, terrain_);
  }
  centers = scaled(std::move(centers), 1 / unit_);
  jiggle(centers, random);
  return centers;
}

// Of a few patterns, the one in which the fixed centers feel most at home.
std::vector<Point> Moves::start(double radius, Random& random, double& work) const {
  std::vector<Point> best = chained_start(radius, random, work);
  if (!best.empty()) return best;
  double least = infinity;
  for (int draw = 0; draw < (terrain_.fixed().empty() ? 1 : draws); ++draw) {
    std::vector<Point> centers = pattern_start(random, work);
    const double misfit = make_way_for_fixed(terrain_.fixed(), problem_.k, centers);
    if (misfit < least) best = std::move(centers);
    least = std::min(least, misfit);
  }
  return best;
}

// Moves a center with short links, which is the least missed, onto a long link.
bool Moves::make_relay(std::span<Point> centers, Random& random) const {
  std::vector<Point> all = terrain_.fixed();
  for (const Point center : centers) all.push_back(snap(center));
  const std::vector<Link> links = links_of(all, terrain_.rule());
  if (links.empty()) return false;
  // Many links are about equally taut, so any of the longest few will do.
  const Link longest =
      links[links.size() - 1 - random.below(1 + random.below(links.size() / 4 + 1))];
  std::vector<double> load(all.size());
  for (const Link link : links) {
    for (const std::uint32_t end : {link.from, link.to})
      load[end] += square(norm2(all[link.from] - all[link.to]));
  }
  const auto load_of = [&](std::size_t center) { return load[terrain_.fixed().size() + center]; };
  std::size_t moved = random.below(centers.size());
  for (int draw = 1; draw < draws; ++draw) {
    const std::size_t other = random.below(centers.size());
    if (load_of(other) < load_of(moved)) moved = other;
  }
  centers[moved] =
      between(all[longest.from], all[longest.to], 0.5) + tight_scatter * random.in_unit_disk();
  return true;
}

Point Moves::tight_place(const Candidate& layout, Random& random) const {
  if (layout.violations.empty()) return random_place(random);
  return strained_place(layout, random);
}

// Takes one disk from where it does little to where one is needed.
void Moves::relocate(const Candidate& from, std::span<Point> centers, Random& random) const {
  const std::size_t moved = random.chance(idle_center_chance)
                                ? idle_center(from, centers.size(), random)
                                : random.below(centers.size());
  centers[moved] =
      random.chance(tight_place_chance) ? tight_place(from, random) : random_place(random);
}

// Lets the disks round one place find another arrangement.
void Moves::shake_cluster(const Candidate& from, std::span<Point> centers, Random& random) const {
  const Point mid =
      random.chance(0.5) ? centers[random.below(centers.size())] : tight_place(from, random);
  shake_round(mid, from.radius, centers, random);
}

std::vector<Point> Moves::hop(const Candidate& from, Random& random) const {
  std::vector<Point> centers = from.centers;
  // A pattern that is free to shift shares its strain out, and needs no relay.
  if (!problem_.suits_patterns() && problem_.needs_links() && random.chance(relay_chance) &&
      make_relay(centers, random))
    return centers;
  const double kind = random.uniform();
  if (kind < relocate_chance) {
    relocate(from, centers, random);
  } else if (kind < local_hop_chance) {
    shake_cluster(from, centers, random);
  } else {
    shake_all(from, centers, random);
  }
  return centers;
}

}  // namespace cdcp::detail
