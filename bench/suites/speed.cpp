// cdcp_speed: the pairs of timings behind the speed targets. The library uses all cores here.
#include <algorithm>
#include <boost/polygon/voronoi.hpp>
#include <cmath>
#include <utility>

#include "cdcp/job.hpp"
#include "suites/register.hpp"
#include "workloads/inputs.hpp"

namespace cdcp::bench {
namespace {

constexpr std::size_t million = 1'000'000;

// The least that any solver must do: allocate an answer and write each element once.
Job fill_job(std::size_t k) {
  return {k, [k] {
            Cover cover;
            cover.centers.reserve(k);
            cover.links.reserve(k - 1);
            for (std::uint32_t i = 0; i < k; ++i) cover.centers.push_back({1.0 * i, 2.0 * i});
            for (std::uint32_t i = 1; i < k; ++i) cover.links.push_back({i - 1, i});
            benchmark::DoNotOptimize(cover);
            return 1.0;
          }};
}

// Boost.Polygon takes integers, so the points are first scaled to 30 bits.
Job voronoi_job(const std::vector<Point>& points) {
  double largest = 0;
  for (const Point point : points) {
    largest = std::max({largest, std::abs(point.x), std::abs(point.y)});
  }
  const auto scaled = [&](double value) { return static_cast<int>(value / largest * 0x1p30); };
  std::vector<boost::polygon::point_data<int>> sites;
  for (const Point point : points) sites.emplace_back(scaled(point.x), scaled(point.y));
  return {points.size(), [input = std::move(sites)] {
            boost::polygon::voronoi_diagram<double> diagram;
            boost::polygon::construct_voronoi(input.begin(), input.end(), &diagram);
            return static_cast<double>(diagram.num_cells());
          }};
}

// What parts/speed.py asks of the Python package.
Job verified_job() {
  return {million, [] {
            const Region triangle({{0, 0}, {9, 1}, {2, 7}});
            return cdcp::solve_job({}, triangle, million, {.method = Method::paper}).radius;
          }};
}

std::vector<Polygon> ellipse() { return outline("ellipse", 1'000); }

std::vector<Point> million_centers(const std::string& kind) {
  if (kind == "random") return layout(kind, ellipse(), million);
  return solve(Region(ellipse()), million, {.method = Method::paper}).centers;
}

Job arrangement_job(std::string_view arrangement) {
  const std::vector<Polygon> parts = outline("regular", million / 10);
  return verify_job(parts, layout(arrangement, parts, million / 10), 0);
}

void register_all() {
  register_job("fill/1000000", [] { return fill_job(million); });
  register_job("verified/1000000", verified_job);
  for (const MethodInfo& info : methods()) {
    if (info.uses_effort) continue;
    for (const std::size_t k : {million / 10, million}) {
      register_job(std::string(info.name) + "/" + std::to_string(k),
                   [=] { return solve_job(ellipse(), k, {.method = info.method}); });
    }
  }
  for (const std::string kind : {"paper", "random"}) {
    register_job("verify/" + kind, [=] { return verify_job(ellipse(), million_centers(kind), 0); });
    register_job("voronoi/" + kind, [=] { return voronoi_job(million_centers(kind)); });
  }
  register_job("ordinary/random", [] { return arrangement_job("random"); });
  for (const std::string_view arrangement : awkward_arrangements) {
    register_job(std::string("awkward/").append(arrangement),
                 [=] { return arrangement_job(arrangement); });
  }
  for (const std::size_t n : {1'000, 100'000}) {
    register_job("coast/" + std::to_string(n), [=] {
      return Job{n, [parts = outline("coast", n)] { return solve(Region(parts), 100).radius; }};
    });
  }
}

}  // namespace
}  // namespace cdcp::bench

int main(int argc, char** argv) {
  cdcp::bench::register_all();
  return cdcp::bench::run_benchmarks(argc, argv);
}
