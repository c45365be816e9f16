#include "methods/search/moves.hpp"

#include <algorithm>

#include "geometry/delaunay.hpp"
#include "methods/search/tuning.hpp"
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
    : problem_(problem.with_one_thread()),
      terrain_(terrain),
      unit_(unit),
      outline_(lattice_outline(problem.shape, lattice_outline_radius * unit)),
      directions_(main_directions(problem.shape, outline_)) {}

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
  const auto k = static_cast<double>(problem_.k);
  const bool aligned = random.chance(aligned_chance);
  const Point along = aligned ? directions_[random.below(directions_.size())] : random.heading();
  const double best = best_spacing(problem_.link_ratio);
  // Squeezing a row by about one disk lets the rows fit the region in other ways.
  const double squeeze = std::min(max_squeeze, squeezed_disks / std::sqrt(k));
  const double stretch = random.chance(0.5) ? 1 : 1 - squeeze * random.uniform();
  const Pattern pattern = {
      best * stretch,
      {random.uniform(), aligned && random.chance(flush_chance) ? 0 : random.uniform()}};
  // Disks that barely meet the region are not needed once the others have moved.
  const auto budget = static_cast<std::size_t>(k + random.uniform(0, surplus_rows) * std::sqrt(k));
  const Problem roomy = problem_.with_count(2 * budget);
  Lattice lattice(roomy, outline_, along);
  const double high = 2 * unit_;
  if (!lattice.fits(pattern, high, budget)) return {};
  const double radius = lattice.shrink(pattern, unit_ / 2, high, budget, lattice_precision);
  return scaled(repair_lattice(roomy, lattice.lay(pattern, radius)), 1 / unit_);
}

// Drops the most crowded centers, a few at a time, and never two neighbours at once.
void Moves::thin(std::vector<Point>& centers, Random& random) const {
  while (centers.size() > problem_.k) {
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
    std::size_t surplus = centers.size() - problem_.k;
    for (const auto& [crowding, s] : order) {
      if (spared[s]) continue;
      mesh.for_each_neighbor(s, [&](Delaunay::Site other) { spared[other] = true; });
      centers[mesh.index(s)].x = infinity;
      if (--surplus == 0) break;
    }
    std::erase_if(centers, [](Point p) { return p.x == infinity; });
  }
}

std::vector<Point> Moves::start(Random& random, double& work) const {
  std::vector<Point> centers;
  if (!random.chance(random_start_count / (static_cast<double>(problem_.k) + random_start_count))) {
    centers = random_lattice(random);
    thin(centers, random);
    work += (problem_.projection_is_safe() ? lattice_work : repaired_lattice_work) *
            static_cast<double>(problem_.k + terrain_.side_count());
  }
  while (centers.size() < problem_.k) centers.push_back(random_place(random));
  jiggle(centers, random);
  return centers;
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
