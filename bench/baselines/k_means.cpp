#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <random>

#include "baselines/baselines.hpp"

namespace cdcp::bench {
namespace {

constexpr double samples_per_center = 40;
constexpr double fewest_samples = 4'000;
constexpr int most_rounds = 100;

double squared_distance(Point a, Point b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

std::vector<Point> sample(const Region& region, std::size_t k) {
  const double wanted = std::max(fewest_samples, samples_per_center * static_cast<double>(k));
  const double step = std::sqrt(region.area() / wanted);
  const Box box = region.bounds();
  std::vector<Point> samples;
  for (double y = box.min.y + step / 2; y < box.max.y; y += step) {
    for (double x = box.min.x + step / 2; x < box.max.x; x += step) {
      if (region.nearest({x, y}) == Point{x, y}) samples.push_back({x, y});
    }
  }
  return samples;
}

// k-means++: each center is a sample, drawn by its squared distance from those before it.
std::vector<Point> start(const std::vector<Point>& samples, std::size_t k, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::vector<Point> centers = {samples[random() % samples.size()]};
  std::vector<double> weight(samples.size(), std::numeric_limits<double>::infinity());
  while (centers.size() < k) {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      weight[i] = std::min(weight[i], squared_distance(samples[i], centers.back()));
    }
    double left = std::accumulate(weight.begin(), weight.end(), 0.0) *
                  std::ldexp(static_cast<double>(random()), -64);
    std::size_t drawn = 0;
    while (drawn + 1 < samples.size() && left >= weight[drawn]) left -= weight[drawn++];
    centers.push_back(samples[drawn]);
  }
  return centers;
}

// The centers are sorted by y, so the scan stops once the heights alone differ by too much.
std::size_t nearest_center(const std::vector<Point>& centers, Point point) {
  const auto middle = static_cast<std::size_t>(
      std::ranges::lower_bound(centers, point.y, {}, &Point::y) - centers.begin());
  double least = std::numeric_limits<double>::infinity();
  std::size_t nearest = 0;
  const auto visit = [&](std::size_t i) {
    if (const double distance = squared_distance(centers[i], point); distance < least) {
      least = distance;
      nearest = i;
    }
    return (centers[i].y - point.y) * (centers[i].y - point.y) < least;
  };
  for (std::size_t i = middle; i < centers.size() && visit(i);) ++i;
  for (std::size_t i = middle; i > 0 && visit(i - 1);) --i;
  return nearest;
}

}  // namespace

std::vector<Point> k_means(const Region& region, std::size_t k, const Options& options) {
  const std::vector<Point> samples = sample(region, k);
  std::vector<Point> centers = start(samples, k, options.seed);
  for (int round = 0; round < most_rounds; ++round) {
    std::ranges::stable_sort(centers, {}, &Point::y);
    std::vector<Point> sum(k);
    std::vector<double> count(k);
    for (const Point point : samples) {
      const std::size_t i = nearest_center(centers, point);
      sum[i] = {sum[i].x + point.x, sum[i].y + point.y};
      ++count[i];
    }
    const std::vector<Point> before = centers;
    for (std::size_t i = 0; i < k; ++i) {
      if (count[i] > 0) centers[i] = {sum[i].x / count[i], sum[i].y / count[i]};
    }
    if (centers == before) break;
  }
  for (Point& center : centers) center = region.nearest(center);
  return centers;
}

}  // namespace cdcp::bench
