#include "workloads/job.hpp"

#include <bit>
#include <cmath>
#include <initializer_list>
#include <span>
#include <utility>

#include "cdcp/io.hpp"
#include "cdcp/verify.hpp"

namespace cdcp::bench {
namespace {

std::uint64_t mix(std::uint64_t hash, std::uint64_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
  return hash ^ (hash >> 32U);
}

std::uint64_t mix(std::uint64_t hash, std::initializer_list<double> numbers) {
  for (const double number : numbers) hash = mix(hash, std::bit_cast<std::uint64_t>(number));
  return hash;
}

std::uint64_t mix(std::uint64_t hash, std::span<const Point> points) {
  for (const Point point : points) hash = mix(hash, {point.x, point.y});
  return mix(hash, points.size());
}

std::uint64_t hash_of(const std::vector<Polygon>& parts, std::size_t k, const Options& options) {
  return mix(mix(mix(fingerprint_of(parts), k), options.seed),
             {options.link_ratio, options.effort});
}

// Not Region::area: a job's input must not depend on the code that it measures.
double outer_area(const std::vector<Polygon>& parts) {
  double area = 0;
  for (const Polygon& part : parts) {
    double twice = 0;
    Point last = part.outer.back();
    for (const Point point : part.outer) {
      twice += last.x * point.y - last.y * point.x;
      last = point;
    }
    area += std::abs(twice) / 2;
  }
  return area;
}

}  // namespace

std::uint64_t fingerprint_of(const std::vector<Polygon>& parts) {
  std::uint64_t hash = 1;
  for (const Polygon& part : parts) {
    hash = mix(hash, part.outer);
    for (const Ring& hole : part.holes) hash = mix(hash, hole);
  }
  return hash;
}

std::uint64_t fingerprint_of(std::string_view text) {
  std::uint64_t hash = 1;
  for (const char byte : text) hash = mix(hash, static_cast<unsigned char>(byte));
  return hash;
}

Job solve_job(const std::vector<Polygon>& parts, std::size_t k, const Options& options) {
  return {hash_of(parts, k, options),
          [region = Region(parts), k, options] { return solve(region, k, options).radius; }};
}

Job fewest_job(const std::vector<Polygon>& parts, std::size_t k, const Options& options) {
  constexpr double area_per_disk = 1.7;  // in squared radii, for a good layout with linked centers
  const double radius = std::sqrt(outer_area(parts) / (area_per_disk * static_cast<double>(k)));
  return {mix(hash_of(parts, k, options), {radius}), [region = Region(parts), radius, options] {
            return static_cast<double>(fewest_disks(region, radius, options).centers.size());
          }};
}

Job verify_job(const std::vector<Polygon>& parts, std::vector<Point> centers, unsigned threads) {
  const std::uint64_t fingerprint = mix(fingerprint_of(parts), centers);
  return {fingerprint, [region = Region(parts), layout = std::move(centers), threads] {
            return verify(region, layout, std::nullopt, 1, threads).needed_radius;
          }};
}

Job region_job(std::vector<Polygon> parts) {
  const std::uint64_t fingerprint = fingerprint_of(parts);
  return {fingerprint, [input = std::move(parts)] { return Region(input).diameter(); }};
}

Job wkt_job(std::vector<Polygon> parts) {
  const std::uint64_t fingerprint = fingerprint_of(parts);
  return {fingerprint, [input = std::move(parts)] { return outer_area(parse_wkt(to_wkt(input))); }};
}

Job batch(std::vector<Job> jobs) {
  std::uint64_t fingerprint = 1;
  for (const Job& job : jobs) fingerprint = mix(fingerprint, job.fingerprint);
  return {fingerprint, [all = std::move(jobs)] {
            double sum = 0;
            for (const Job& job : all) sum += std::log(job.run());
            return std::exp(sum / static_cast<double>(all.size()));
          }};
}

}  // namespace cdcp::bench
