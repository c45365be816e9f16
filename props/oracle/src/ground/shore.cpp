#include "shore.hpp"

#include <algorithm>

namespace cdcp::oracle::ground {
namespace {

double widest_cosine(const Side::Piece& piece) {
  const auto [south, north] = std::minmax(piece.a.lonlat.y, piece.b.lonlat.y);
  return std::cos(std::clamp(0.0, south, north) * degree);
}

double distance_to_chord(const Side::Piece& piece, const Place& place) {
  const Xyz along = piece.b.xyz - piece.a.xyz;
  const Xyz arm = place.xyz - piece.a.xyz;
  const double square = dot(along, along);
  return norm(arm - (square > 0 ? std::clamp(dot(arm, along) / square, 0.0, 1.0) : 0) * along);
}

// Whether the ends of `side` lie either side of the geodesic through those of `line`.
bool straddles(const Side::Piece& side, const Side::Piece& line) {
  // No geodesic on one half of the Earth is twice as long as its chord.
  if (chord(side.a, line.a) > 2 * (chord(side.a, side.b) + chord(line.a, line.b))) return false;
  const double azimuth = course(line.a.lonlat, line.b.lonlat).azimuth;
  const auto right_of = [&](const Place& end) {
    const Course arm = course(line.a.lonlat, end.lonlat);
    return arm.length * std::sin(arm.azimuth - azimuth);
  };
  const double first = right_of(side.a);
  const double second = right_of(side.b);
  return std::min(first, second) < -noise && std::max(first, second) > noise;
}

long turns(const Shore::Loop& loop, const Place& place) {
  const Xyz up = up_at(place.lonlat);
  double angle = 0;
  for (const Side& side : loop) angle += side.sweep(place, up);
  return std::lround(angle / (2 * pi));
}

// Rings may also cross at a vertex, or where they run together. Then one of them goes both ways
// round, or ground beside some side is enclosed twice.
bool winds_badly(const std::vector<Shore::Loop>& part) {
  std::vector<long> sense(part.size());
  const auto is_bad = [&](const Place& place) {
    long land = 0;
    for (std::size_t r = 0; r < part.size(); ++r) {
      const long count = turns(part[r], place);
      if (std::abs(count) > 1 || count * sense[r] < 0) return true;
      sense[r] = count == 0 ? sense[r] : count;
      land += r == 0 ? std::abs(count) : -std::abs(count);
    }
    return land < 0;
  };
  for (const Shore::Loop& loop : part) {
    for (const Side& side : loop) {
      const Point start = side.at(0.382);  // off any grid
      const Course way = course(start, side.whole().b.lonlat);
      const double aside = std::max(100 * noise, 1e-6 * way.length);
      for (const double turn : {-pi / 2, pi / 2}) {
        if (is_bad(Place(travel(start, {aside, way.azimuth + turn})))) return true;
      }
    }
  }
  return false;
}

// Lambert's equal-area map about the north pole if `pole` is 1, or the south pole if it is -1.
Point equal_area(Point lonlat, double pole) {
  const double e = std::sqrt(eccentricity2);
  const double sin = std::sin(pole * lonlat.y * degree);
  const double drop = 2 * std::pow(std::sin((90 - pole * lonlat.y) * degree / 2), 2);  // 1 − sin
  const double radius =
      major * std::sqrt(drop * (1 + eccentricity2 * sin) / (1 - eccentricity2 * sin * sin) +
                        (1 - eccentricity2) / e * std::atanh(e * drop / (1 - eccentricity2 * sin)));
  return {radius * std::cos(lonlat.x * degree), radius * std::sin(lonlat.x * degree)};
}

double area_by_steps(const Shore::Loop& loop, double pole, int steps) {
  const Point origin = equal_area(loop.front().at(0), pole);
  Point last;
  double twice = 0;
  for (const Side& side : loop) {
    for (int step = 1; step <= steps; ++step) {
      const Point image = equal_area(side.at(static_cast<double>(step) / steps), pole);
      const Point next{image.x - origin.x, image.y - origin.y};
      twice += last.x * next.y - last.y * next.x;
      last = next;
    }
  }
  return twice / 2;
}

}  // namespace

Side::Side(Point from, Point to, bool straight)
    : whole_{0, 1, Place(from), Place(to)},
      straight_(straight),
      step_{std::remainder(to.x - from.x, 360), to.y - from.y},
      way_(straight ? Course() : course(from, to)) {}

Point Side::at(double share) const {
  const Point from = whole_.a.lonlat;
  if (straight_) return {std::remainder(from.x + share * step_.x, 360), from.y + share * step_.y};
  return share == 0 ? from : travel(from, {share * way_.length, way_.azimuth});
}

std::array<Side::Piece, 2> Side::halves(const Piece& piece) const {
  const double share = (piece.start + piece.end) / 2;
  const Place middle(at(share));
  return {{{piece.start, share, piece.a, middle}, {share, piece.end, middle, piece.b}}};
}

double Side::length(const Piece& piece) const {
  const double whole = straight_
                           ? flattest * degree * std::hypot(step_.x * widest_cosine(piece), step_.y)
                           : way_.length;
  return (piece.end - piece.start) * whole;
}

double Side::bow(const Piece& piece) const {
  if (!straight_) return 0;
  const double east = std::abs(step_.x) * degree * (piece.end - piece.start);
  const double north = std::abs(step_.y) * degree * (piece.end - piece.start);
  // The Coriolis term, the turn of the parallel, and the change in the length of a degree.
  return flattest / 8 *
         (2 * east * north + east * east * widest_cosine(piece) +
          2 * eccentricity2 * north * north);
}

void Side::approach(const Piece& piece, const Place& place, double& least) const {
  const double long_way = length(piece);
  const double stray = bow(piece) + long_way * long_way / (8 * tightest);
  const double to_chord = distance_to_chord(piece, place);
  least = std::min(least, to_chord + stray);
  if (to_chord - stray >= 0.999 * least - noise) return;
  for (const Piece& half : halves(piece)) approach(half, place, least);
}

double Side::distance(const Place& place, double beyond) const {
  approach(whole_, place, beyond);
  return beyond;
}

double Side::sweep(const Piece& piece, const Place& place, Xyz up) const {
  const auto level = [&](const Place& end) {
    const Xyz arm = end.xyz - place.xyz;
    return arm - dot(arm, up) * up;
  };
  const Xyz a = level(piece.a);
  const Xyz b = level(piece.b);
  // Seen from above, a piece that is shorter than the way round the place cannot go round it.
  const double long_way = length(piece);
  if (long_way < 0.9 * (norm(a) + norm(b)) || long_way < noise)
    return std::atan2(dot(cross(a, b), up), dot(a, b));
  const auto [first, second] = halves(piece);
  return sweep(first, place, up) + sweep(second, place, up);
}

double Side::sweep(const Place& place, Xyz up) const { return sweep(whole_, place, up); }

Shore::Shore(const Land& land) {
  std::vector<Point> corners;
  for (const Polygon& part : land.parts) {
    std::vector<Loop>& loops = parts_.emplace_back();
    for (std::size_t r = 0; r <= part.holes.size(); ++r) {
      const Ring& ring = r == 0 ? part.outer : part.holes[r - 1];
      if (ring.empty()) continue;
      corners.insert(corners.end(), ring.begin(), ring.end());
      Loop& loop = loops.emplace_back();
      for (std::size_t i = 0; i < ring.size(); ++i)
        loop.emplace_back(ring[i], ring[(i + 1) % ring.size()], land.straight);
    }
  }
  if (!corners.empty()) facing_ = up_at(chart_of(corners).middle);
}

bool Shore::encloses(const Place& place) const {
  const Xyz up = up_at(place.lonlat);
  // The sides also wind round a place that is opposite the region.
  if (dot(up, facing_) <= 0) return false;
  return std::any_of(parts_.begin(), parts_.end(), [&](const std::vector<Loop>& part) {
    double angle = 0;
    for (const Loop& loop : part) {
      for (const Side& side : loop) angle += side.sweep(place, up);
    }
    return std::lround(angle / (2 * pi)) % 2 != 0;
  });
}

double Shore::distance(const Place& place) const {
  if (encloses(place)) return 0;
  double least = HUGE_VAL;
  for_each_side([&](const Side& side) { least = std::min(least, chord(side.whole().a, place)); });
  for_each_side([&](const Side& side) { least = side.distance(place, least); });
  return least;
}

std::vector<Point> outline(const Land& land, std::size_t steps) {
  std::vector<Point> points;
  Shore(land).for_each_side([&](const Side& side) {
    for (std::size_t step = 0; step < steps; ++step)
      points.push_back(side.at(static_cast<double>(step) / static_cast<double>(steps)));
  });
  return points;
}

double area(const Land& land) {
  const double pole = std::copysign(1, chart_of(outline(land, 1)).middle.y);
  const Shore shore(land);
  double total = 0;
  for (const std::vector<Shore::Loop>& part : shore.parts()) {
    for (const Shore::Loop& loop : part) {
      // The error of chords falls as the square of their number, so this cancels it.
      const double within = (4 * area_by_steps(loop, pole, 32) - area_by_steps(loop, pole, 16)) / 3;
      total += &loop == part.data() ? std::abs(within) : -std::abs(within);
    }
  }
  return total;
}

double distance(const Land& land, Point point) { return Shore(land).distance(Place(point)); }

bool is_tangled(const Parts& parts) {
  for (const Polygon& part : parts) {
    std::vector<Side::Piece> sides;
    const Shore shore({{part}});
    if (winds_badly(shore.parts()[0])) return true;
    shore.for_each_side([&](const Side& side) { sides.push_back(side.whole()); });
    for (std::size_t i = 0; i < sides.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (straddles(sides[i], sides[j]) && straddles(sides[j], sides[i])) return true;
      }
    }
    const Shore outer({{{part.outer}}});
    for (const Ring& hole : part.holes) {
      for (const Point vertex : hole) {
        if (outer.distance(Place(vertex)) > 2 * noise) return true;
      }
    }
  }
  return false;
}

}  // namespace cdcp::oracle::ground
