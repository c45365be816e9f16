// What equal disks leave uncovered either meets a side of the region, or has a corner inside the
// region where two of their circles cross.
#include <algorithm>

#include "shore.hpp"

namespace cdcp::oracle::ground {
namespace {

// Looks for a point beyond `limit` from every center, and finds one if any is beyond limit +
// margin.
class Search {
 public:
  Search(const Shore& shore, const std::vector<Place>& centers, double limit, double margin,
         std::size_t backup)
      : shore_(shore), centers_(centers), limit_(limit), radius_(limit + margin), backup_(backup) {}

  [[nodiscard]] std::optional<Place> run() const {
    std::optional<Place> gap;
    shore_.for_each_side([&](const Side& side) {
      if (!gap && is_bare(side.whole().a)) gap = side.whole().a;
    });
    shore_.for_each_side([&](const Side& side) {
      if (!gap) gap = along(side, side.whole());
    });
    for (std::size_t i = 0; i < centers_.size() && !gap; ++i) {
      for (std::size_t j = 0; j < i && !gap; ++j) gap = at_crossings(centers_[i], centers_[j]);
    }
    return gap;
  }

 private:
  static bool within(const Place& a, const Place& b, double reach) {
    const double straight = chord(a, b);
    if (straight > reach) return false;
    // A geodesic bends no more than the tightest circle, and asin x ≤ x + x³ where x ≤ 1.
    const double half_angle = straight / (2 * tightest);
    return straight * (1 + half_angle * half_angle) <= reach || apart(a.lonlat, b.lonlat) <= reach;
  }

  [[nodiscard]] bool is_bare(const Place& place) const {
    std::size_t held = 0;
    return std::none_of(centers_.begin(), centers_.end(), [&](const Place& center) {
      return within(center, place, limit_) && ++held > backup_;
    });
  }

  // Neither end is bare.
  [[nodiscard]] std::optional<Place> along(const Side& side, const Side::Piece& piece) const {
    const double length = side.length(piece);
    if (length <= radius_ - limit_) return std::nullopt;
    // Distance is convex along a geodesic, up to a quarter of the way round the Earth. From there
    // to twice the horizon, its second derivative is above −2 / tightest.
    const bool convex = radius_ + length < pi / 2 * tightest;
    const double reach =
        radius_ - side.bow(piece) - (convex ? 0 : length * length / (4 * tightest));
    std::size_t held = 0;
    for (const Place& center : centers_) {
      if (within(center, piece.a, reach) && within(center, piece.b, reach) && ++held > backup_)
        return std::nullopt;
    }
    const auto [first, second] = side.halves(piece);
    if (is_bare(first.b)) return first.b;
    const std::optional<Place> gap = along(side, first);
    return gap ? gap : along(side, second);
  }

  // The point of a's circle that is on b's too, to the right of the way to b if `hand` is 1. The
  // sphere's law of cosines gives each step, which gains a factor of about the flattening.
  [[nodiscard]] Point crossing(Point a, Point b, Course way, double hand) const {
    const double own = radius_ / major;
    const double between = way.length / major;
    double cosine = std::tan(between / 2) / std::tan(own);
    Point point;
    for (int round = 0; round < 12; ++round) {
      cosine = std::clamp(cosine, -1.0, 1.0);
      point = travel(a, {radius_, way.azimuth + hand * std::acos(cosine)});
      const double other = apart(point, b) / major;
      if (std::abs(other - own) * major < (radius_ - limit_) / 4) break;
      cosine += 2 * std::sin((other + own) / 2) * std::sin((other - own) / 2) /
                (std::sin(own) * std::sin(between));
    }
    return point;
  }

  [[nodiscard]] std::optional<Place> at_crossings(const Place& a, const Place& b) const {
    if (radius_ > 2 * horizon || chord(a, b) < noise || !within(a, b, 2 * radius_))
      return std::nullopt;
    const Course way = course(a.lonlat, b.lonlat);
    for (const double hand : {-1, 1}) {
      const Place corner(crossing(a.lonlat, b.lonlat, way, hand));
      if (is_bare(corner) && shore_.encloses(corner)) return corner;
    }
    return std::nullopt;
  }

  const Shore& shore_;
  const std::vector<Place>& centers_;
  double limit_;
  double radius_;
  std::size_t backup_;
};

}  // namespace

std::optional<Gap> deepest_gap(const Land& land, std::span<const Point> centers, double radius,
                               double tolerance, std::size_t backup) {
  const Shore shore(land);
  const std::vector<Place> places(centers.begin(), centers.end());
  const auto gap_beyond = [&](double limit) -> std::optional<Gap> {
    const auto place = Search(shore, places, limit, slack(tolerance, limit) / 8, backup).run();
    if (!place) return std::nullopt;
    std::vector<double> away(backup + 1, HUGE_VAL);
    for (const Point center : centers) away.push_back(apart(center, place->lonlat));
    std::sort(away.begin(), away.end());
    return Gap{place->lonlat, away[backup]};
  };
  std::optional<Gap> deepest = gap_beyond(radius + slack(tolerance, radius));
  if (!deepest || centers.size() <= backup) return deepest;
  // Doubles the depth until no gap is left, and then halves the range.
  for (double high = HUGE_VAL; high - deepest->distance > slack(tolerance, deepest->distance);) {
    const double limit = std::min(2 * deepest->distance, (deepest->distance + high) / 2);
    if (const std::optional<Gap> deeper = gap_beyond(limit)) {
      deepest = deeper;
    } else {
      high = limit;
    }
  }
  return deepest;
}

}  // namespace cdcp::oracle::ground
