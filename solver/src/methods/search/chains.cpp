#include "methods/search/chains.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "methods/search/tuning.hpp"

namespace cdcp::detail {

using namespace tuning;

namespace {

struct End {
  Point at;
  Point step;  // from the center before it
};

class Chains {
 public:
  Chains(const Terrain& terrain, std::size_t k, double link)
      : terrain_(terrain), k_(k), link_(link) {}

  [[nodiscard]] bool is_full() const { return added_.size() >= k_; }
  [[nodiscard]] std::vector<Point> added() && { return std::move(added_); }

  // Runs on to the next fixed center that lies ahead, give or take `stray` links for each step.
  std::optional<End> bridge(const End& end, double stray) {
    for (int steps = 1; steps <= max_chain_gap; ++steps) {
      const Point ahead = end.at + static_cast<double>(steps) * end.step;
      const Point site = nearest_of(terrain_.fixed(), ahead);
      if (norm(site - ahead) > stray * link_ * std::sqrt(steps)) continue;
      if (steps == 1 || norm(site - end.at) > steps * link_) return std::nullopt;
      const Point step = (1.0 / steps) * (site - end.at);
      for (int i = 1; i < steps; ++i) {
        if (!has_room(end.at + static_cast<double>(i) * step)) return std::nullopt;
      }
      for (int i = 1; i < steps; ++i) added_.push_back(end.at + static_cast<double>(i) * step);
      return End{site, step};
    }
    return std::nullopt;
  }

  std::optional<End> extend(const End& end) {
    const Point ahead = end.at + end.step;
    if (!terrain_.contains(ahead) || !has_room(ahead)) return std::nullopt;
    added_.push_back(ahead);
    return End{ahead, end.step};
  }

 private:
  static Point nearest_of(std::span<const Point> points, Point p) {
    return *std::min_element(points.begin(), points.end(),
                             [&](Point a, Point b) { return norm2(a - p) < norm2(b - p); });
  }

  [[nodiscard]] bool has_room(Point p) const {
    const auto is_close = [&](Point other) {
      return norm2(other - p) < square(chain_room * link_);
    };
    return std::none_of(terrain_.fixed().begin(), terrain_.fixed().end(), is_close) &&
           std::none_of(added_.begin(), added_.end(), is_close);
  }

  const Terrain& terrain_;
  std::size_t k_;
  double link_;
  std::vector<Point> added_;
};

}  // namespace

std::vector<Point> continue_chains(const Terrain& terrain, std::size_t k, double link,
                                   Random& random) {
  std::vector<End> ends;
  for (const Point a : terrain.fixed()) {
    for (const Point b : terrain.fixed()) {
      const double length = norm(b - a);
      if (length > chain_room * link && length <= link && !random.chance(chain_skip_chance))
        ends.push_back({b, b - a});
    }
  }
  for (std::size_t i = ends.size(); i > 1; --i) std::swap(ends[i - 1], ends[random.below(i)]);
  Chains chains(terrain, k, link);
  // Straight continuations come first, and take the room of doubtful ones.
  const double most = random.uniform(chain_stray / 2, chain_stray);
  for (const double stray : {most / 4, most / 2, most}) {
    for (End& end : ends) {
      while (const std::optional<End> next = chains.bridge(end, stray)) end = *next;
    }
  }
  for (std::size_t round = random.below(max_chain_gap); round > 0 && !chains.is_full(); --round) {
    for (End& end : ends) end = chains.extend(end).value_or(end);
  }
  std::vector<Point> centers = std::move(chains).added();
  centers.resize(std::min(centers.size(), k));
  return centers;
}

}  // namespace cdcp::detail
