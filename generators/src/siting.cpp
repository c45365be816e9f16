#include "cdcp_generators/siting.hpp"

#include <algorithm>
#include <cmath>

#include "cdcp_generators/transforms.hpp"

namespace cdcp::generators {
namespace {

Box box_of(const std::vector<Point>& points) {
  Box box{points.at(0), points[0]};
  for (const auto [x, y] : points) {
    box = {{std::min(box.min.x, x), std::min(box.min.y, y)},
           {std::max(box.max.x, x), std::max(box.max.y, y)}};
  }
  return box;
}

// Draws in units of the region's box, which runs from −1 to 1 each way.
class Planner {
 public:
  Planner(const Parts& region, double farthest, Random& random)
      : corners_(vertices(region)),
        farthest_(farthest),
        random_(random),
        tidy_(random.chance(0.3)) {
    const Box box = box_of(corners_);
    middle_ = {(box.min.x + box.max.x) / 2, (box.min.y + box.max.y) / 2};
    half_ = {box.max.x - middle_.x, box.max.y - middle_.y};
    const double size = half_ == Point{} ? 1 : std::max(half_.x, half_.y);
    half_ = {std::max(half_.x, size / 4), std::max(half_.y, size / 4)};
  }

  Point anywhere(double spread = 1) { return at({offset(spread), offset(spread)}); }

  // Mostly within the box; else on a vertex, outside, far off, or where another is.
  std::vector<Site> sites(std::size_t most) {
    std::vector<Site> drawn;
    for (std::size_t count = random_.log_count(1, most); count > 0; --count) {
      const double kind = random_.unit();
      const Point place = kind < 0.65   ? anywhere()
                          : kind < 0.75 ? random_.pick(corners_)
                          : kind < 0.88 ? anywhere(3)
                          : kind < 0.93 ? anywhere(random_.log_uniform(3, farthest_))
                                        : random_.pick(seen_.empty() ? corners_ : seen_);
      seen_.push_back(place);
      drawn.push_back({place, random_.chance(0.5) ? "" : "site " + std::to_string(seen_.size())});
    }
    return drawn;
  }

  std::vector<Line> lines() {
    std::vector<Line> drawn(random_.log_count(1, 5));
    for (Line& line : drawn) {
      for (std::size_t n = 1 + random_.log_count(1, 5); n > 0; --n)
        line.push_back(anywhere(random_.chance(0.1) ? 3 : 1.25));
    }
    return drawn;
  }

  // They may overlap or repeat.
  Parts blobs() {
    constexpr std::string_view shapes[] = {"valtr", "triangle", "box", "star", "comb", "holes"};
    Parts drawn;
    for (std::size_t count = random_.log_count(1, 4); count > 0; --count) {
      const Family& family = family_named(random_.pick(shapes));
      const std::size_t n = random_.log_count(3, 14);
      const Parts shape = generate(family, n, random_.bits());
      const Box from = box_of(vertices(shape));
      const Point low{offset(1) - 0.5, offset(1) - 0.5};
      const Point size{0.25 + std::abs(offset(1.5)), 0.25 + std::abs(offset(1.5))};
      drawn.push_back(mapped(shape, [&](Point p) {
        return at({low.x + size.x * (p.x - from.min.x) / (from.max.x - from.min.x),
                   low.y + size.y * (p.y - from.min.y) / (from.max.y - from.min.y)});
      })[0]);
    }
    if (random_.chance(0.1)) drawn.push_back(drawn[0]);
    return drawn;
  }

  // Some cells of a grid, so that they share sides and corners.
  Parts parcels(double spread, double share) {
    const std::size_t cells = 2 + random_.below(2);
    const auto corner = [&](std::size_t column, std::size_t row) {
      const double step = 2 * spread / static_cast<double>(cells);
      return at(
          {static_cast<double>(column) * step - spread, static_cast<double>(row) * step - spread});
    };
    Parts drawn;
    for (std::size_t i = 0; i < cells * cells; ++i) {
      const std::size_t x = i % cells;
      const std::size_t y = i / cells;
      if (!random_.chance(share) && i > 0) continue;
      Ring ring{corner(x, y), corner(x + 1, y), corner(x + 1, y + 1), corner(x, y + 1)};
      // Neighbours seldom have the same vertices along the side that they share.
      if (random_.chance(0.4)) {
        const double t = random_.uniform(0.1, 0.9);
        ring.push_back(
            {ring[3].x + t * (ring[0].x - ring[3].x), ring[3].y + t * (ring[0].y - ring[3].y)});
      }
      if (random_.chance(0.3)) std::reverse(ring.begin(), ring.end());
      drawn.push_back({ring});
    }
    return drawn;
  }

  Parts polygons() {
    return random_.chance(0.65) ? blobs() : parcels(0.5 + std::abs(offset(1)), 0.7);
  }

  // The next sites may stand on these.
  void remember(const std::vector<Point>& places) {
    seen_.insert(seen_.end(), places.begin(), places.end());
  }

 private:
  // A tidy scene keeps to a grid, where ties are common.
  double offset(double spread) {
    const double drawn = random_.uniform(-spread, spread);
    return tidy_ ? std::round(4 * drawn) / 4 : drawn;
  }

  [[nodiscard]] Point at(Point unit) const {
    return {middle_.x + unit.x * half_.x, middle_.y + unit.y * half_.y};
  }

  std::vector<Point> corners_;
  std::vector<Point> seen_;
  Point middle_;
  Point half_;
  double farthest_;
  Random& random_;
  bool tidy_;
};

Allowed draw_allowed(Planner& planner, Random& random) {
  Allowed allowed;
  const double kind = random.unit();
  const bool mixed = kind >= 0.92;
  if (kind < 0.3) return allowed;
  allowed.anywhere = kind < 0.4;
  if ((kind >= 0.4 && kind < 0.52) || mixed) allowed.polygons = planner.polygons();
  if ((kind >= 0.52 && kind < 0.62) || mixed) allowed.lines = planner.lines();
  if (kind < 0.62) return allowed;
  // Mostly few enough to try every choice.
  const bool few = random.chance(0.7);
  const std::size_t least =
      few ? 1 + random.below(random.chance(0.5) ? 7 : 18) : random.log_count(8, 150);
  while (allowed.points.size() < least) allowed.points.push_back(planner.sites(1)[0]);
  return allowed;
}

// Whole numbers make ties, and fractions may be of any size. Some parts count for nothing.
std::vector<double> draw_weights(std::size_t count, Random& random) {
  const bool whole = random.chance(0.6);
  const double unit = whole || random.chance(0.7) ? 1 : random.log_uniform(1e-12, 1e12);
  std::vector<double> weights(count);
  for (double& weight : weights) {
    weight = whole ? static_cast<double>(random.log_count(1, 50))
                   : unit * random.log_uniform(0.001, 1000);
    if (random.chance(0.15)) weight = 0;
  }
  if (*std::max_element(weights.begin(), weights.end()) == 0) weights[0] = unit;
  return weights;
}

double draw_share(std::size_t parts, Random& random) {
  const double kind = random.unit();
  if (kind < 0.08) return 1;
  if (kind < 0.2) return 1 - random.log_uniform(1e-6, 0.1);
  if (kind < 0.25) return random.log_uniform(1e-4, 0.1);
  if (kind < 0.45 && parts > 1)
    return static_cast<double>(1 + random.below(parts - 1)) / static_cast<double>(parts);
  return random.uniform(0.1, 1);
}

}  // namespace

Scene with_rules(Scene scene, Random& random) {
  Siting& siting = scene.siting;
  for (const Siting before = siting; siting == before && !scene.most_within;) {
    if (random.chance(0.3) && siting.networks != any_networks) siting.survive = 1;
    if (random.chance(0.25)) siting.backup = random.chance(0.7) ? 1 : 2;
    if (random.chance(0.5) && !siting.gateways.empty())
      siting.max_hops = static_cast<std::uint32_t>(random.log_count(1, 6));
    if (random.chance(0.3)) siting.share = draw_share(scene.part_count(), random);
    if (random.chance(0.25)) scene.most_within = random.log_uniform(0.05, 0.7);
    if (random.chance(siting.share || scene.most_within ? 0.5 : 0.05))
      siting.weights = draw_weights(scene.part_count(), random);
  }
  return scene;
}

Scene draw_scene(Parts region, double farthest, Random& random) {
  Planner planner(region, farthest, random);
  Scene scene{.region = region};
  if (random.chance(0.15)) {
    scene.cover = Region::Kind::lines;
    scene.region.clear();
    for (const Line& line : planner.lines()) scene.region.push_back({line});
    if (random.chance(0.3)) scene.region.push_back({region[0].outer});
  } else if (random.chance(0.2)) {
    scene.cover = Region::Kind::points;
    scene.region.clear();
    for (const Site& site : planner.sites(60)) scene.region.push_back({{site.place}});
  }
  Siting& siting = scene.siting;
  do {
    if (random.chance(0.3)) {
      const double kind = random.unit();
      siting.avoid = kind < 0.82   ? planner.polygons()
                     : kind < 0.92 ? region
                                   : planner.parcels(kind < 0.96 ? 1.5 : 4, 1);
      planner.remember(vertices(siting.avoid));
    }
    if (random.chance(0.5)) siting.existing = planner.sites(random.chance(0.7) ? 4 : 30);
    if (random.chance(0.3)) siting.gateways = planner.sites(4);
    siting.need_gateways = !siting.gateways.empty() && random.chance(0.4);
    if (random.chance(0.45))
      siting.networks = random.chance(0.5) ? any_networks : 2 + random.below(3);
    siting.allowed = draw_allowed(planner, random);
  } while (scene.cover == Region::Kind::area && siting == Siting{});
  return scene;
}

Scene transformed(Scene scene, const std::function<Parts(Parts)>& transform) {
  Ring all = vertices(scene.region);
  for_each_place(scene.siting, [&](Point place) { all.push_back(place); });
  all = transform({{all}}).at(0).outer;
  auto next = all.begin();
  scene.region = mapped(std::move(scene.region), [&](Point /*old*/) { return *next++; });
  for_each_place(scene.siting, [&](Point& place) { place = *next++; });
  return scene;
}

}  // namespace cdcp::generators
