// Checks weighted witnesses by trying every center that could be the best. The places from which a
// disk holds a set of witnesses, and where it may stand, are bounded by arcs and sides. So unless
// they are a whole disk, they have a corner where two of those meet.
#include <algorithm>
#include <cstdint>

#include "cdcp_oracle/proofs.hpp"
#include "index.hpp"
#include "text.hpp"

namespace cdcp::oracle {
namespace {

// Where a new center may stand, give or take `tolerance`.
class Standing {
 public:
  Standing(const Parts& region, const Siting& siting, Real tolerance) : tolerance_(tolerance) {
    const Allowed& allowed = siting.allowed;
    Parts parts = allowed == Allowed{} ? region : allowed.polygons;
    for (const Line& line : allowed.lines) {
      for (std::size_t i = 0; i < line.size(); ++i) {
        parts.push_back({{line[i], line[std::min(i + 1, line.size() - 1)]}});
      }
    }
    for (const Site& site : allowed.points) parts.push_back({{site.place}});
    if (!allowed.anywhere) sides_ = allowed_.emplace(sides_of(parts)).sides();
    if (siting.avoid.empty()) return;
    for (const Side& side : avoided_.emplace(sides_of(siting.avoid)).sides()) {
      for (const Side& other : sides_) {
        const Vec along = side.to - side.from;
        const Real t = cross(other.from - side.from, other.to - other.from) /
                       cross(along, other.to - other.from);
        if (t >= 0 && t <= 1) crossings_.push_back(side.from + t * along);
      }
      sides_.push_back(side);
    }
  }

  [[nodiscard]] const std::vector<Side>& sides() const { return sides_; }
  [[nodiscard]] const std::vector<Vec>& crossings() const { return crossings_; }

  [[nodiscard]] bool allows(Vec center) const {
    if (allowed_ && !allowed_->encloses(center) && !allowed_->has_side_within(center, tolerance_)) {
      return false;
    }
    // On the outline of avoided ground, there is free ground right beside it.
    for (int i = 0; avoided_ && i < 32; ++i) {
      const Vec away{std::cos(static_cast<Real>(i)), std::sin(static_cast<Real>(i))};
      if (!avoided_->encloses(center + tolerance_ * away)) return true;
    }
    return !avoided_;
  }

 private:
  Real tolerance_;
  std::optional<RegionIndex> allowed_;
  std::optional<RegionIndex> avoided_;
  std::vector<Side> sides_;
  std::vector<Vec> crossings_;
};

struct Disk {
  Vec center;
  std::uint64_t weight = 0;
};

// A disk through a witness counts it, since each is weighed with `tolerance` to spare.
Disk heaviest_disk(const std::vector<Vec>& places, const std::vector<std::uint64_t>& weights,
                   Real radius, Real tolerance, const Standing& standing) {
  const PointIndex index(places);
  Disk best;
  std::vector<std::size_t> near;
  // Only the witnesses in `near` can be in the disk.
  const auto weigh = [&](Vec center) {
    const Real reach2 = (radius + tolerance) * (radius + tolerance);
    std::uint64_t weight = 0;
    for (const std::size_t i : near)
      weight += square(places[i] - center) <= reach2 ? weights[i] : 0;
    if (weight > best.weight && standing.allows(center)) best = {center, weight};
  };
  for (const Vec& place : places) {
    index.within(place, 2 * (radius + tolerance), near);
    weigh(place);
    for (const std::size_t other : near) {
      const Vec apart = places[other] - place;
      if (square(apart) == 0) continue;
      // The other witness gives the center on the other side.
      const Real rise = std::sqrt(std::max<Real>(radius * radius / square(apart) - 0.25L, 0));
      weigh(place + (0.5L * apart + rise * Vec{-apart.y, apart.x}));
    }
    for (const Side& side : standing.sides()) {
      if (side.from == side.to || distance(side, place) > radius) continue;
      const Vec along = 1 / length(side.to - side.from) * (side.to - side.from);
      const Real off = cross(along, place - side.from);
      const Real half = std::sqrt(std::max<Real>(radius * radius - off * off, 0));
      for (const Real step : {-half, half}) {
        weigh(side.from + (dot(along, place - side.from) + step) * along);
      }
    }
  }
  std::vector<Vec> corners = standing.crossings();
  for (const Side& side : standing.sides()) corners.push_back(side.from);
  for (const Vec& corner : corners) {
    index.within(corner, radius + 2 * tolerance, near);
    weigh(corner);
  }
  return best;
}

}  // namespace

std::uint64_t heaviest_load(const Parts& region, const Siting& siting,
                            std::span<const Point> points,
                            const std::vector<std::uint64_t>& weights, double radius,
                            double tolerance) {
  std::vector<Vec> places;
  for (const Point point : points) places.push_back(widen(point));
  if (places.empty()) return 0;
  return heaviest_disk(places, weights, radius, tolerance, Standing(region, siting, tolerance))
      .weight;
}

std::optional<Fault> check_witnesses(const Parts& region, std::span<const Witness> witnesses,
                                     std::size_t k, double radius, const Siting& siting,
                                     double error) {
  const double allowed = slack(region, radius) + error;
  const Real proven = radius - 3.0L * allowed;
  if (proven <= 0) return std::nullopt;
  std::vector<Point> all;
  for (const Witness& witness : witnesses) all.push_back(witness.place);
  if (const std::vector<std::size_t> strays = outside(region, all, allowed); !strays.empty()) {
    return Fault{Promise::lower_bound, "a witness is outside the region", all[strays[0]]};
  }
  const std::vector<Site> sites = [&] {
    std::vector<Site> both = siting.gateways;
    both.insert(both.end(), siting.existing.begin(), siting.existing.end());
    return both;
  }();
  std::vector<Vec> places;
  std::vector<std::uint64_t> weights;
  std::uint64_t total = 0;
  for (const Witness& witness : witnesses) {
    const auto covers = [&](const Site& site) {
      return length(widen(site.place) - widen(witness.place)) <= proven;
    };
    const auto held = static_cast<std::uint64_t>(std::count_if(sites.begin(), sites.end(), covers));
    if (held > siting.backup) continue;
    places.push_back(widen(witness.place));
    weights.push_back(witness.weight);
    total += (siting.backup + 1 - held) * witness.weight;
  }
  if (total == 0) return Fault{Promise::lower_bound, "the witnesses that count weigh nothing"};
  const Disk disk =
      heaviest_disk(places, weights, proven, allowed / 2, Standing(region, siting, allowed / 2));
  if (static_cast<Real>(total) > static_cast<Real>(k) * static_cast<Real>(disk.weight)) {
    return std::nullopt;
  }
  return Fault{Promise::lower_bound,
               text("the witnesses weigh ", total, ", and each of ", k, " disks of radius ", radius,
                    " may hold ", disk.weight),
               narrow(disk.center)};
}

}  // namespace cdcp::oracle
