#include "support/checks.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <string>

#include "cdcp/io.hpp"
#include "cdcp/verify.hpp"
#include "cdcp_oracle/oracle.hpp"
#include "support/ration.hpp"
#include "support/shapes.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
constexpr double infinity = std::numeric_limits<double>::infinity();

std::string by(Method method) { return " (" + std::string(method_info(method).name) + ")"; }

void expect_refusal(const std::function<void()>& call, const std::string& claim) {
  try {
    call();
  } catch (const InputError& error) {
    expect(!error.cause().empty(), "a refusal names its cause");
    return;
  }
  fail(claim);
}

void check_misuse(const Region& region, std::size_t k, Options options, int misuse) {
  const Note note([&] { return "misuse " + std::to_string(misuse); });
  const double bad = std::array{not_a_number, -1.0, infinity, -infinity}[misuse / 12 % 4];
  const Point corner = region.bounds().min;
  std::vector<Point> centers = {corner};
  const auto call = [&] {
    switch (misuse % 12) {
      case 0:
        return void(solve(region, bad < 0 ? 0 : max_disks + 1, options));
      case 1:
        options.link_ratio = bad;
        break;
      case 2:
        options.effort = bad;
        break;
      case 3:
        options.time_limit = std::chrono::duration<double>(bad < 0 ? bad : not_a_number);
        break;
      case 4:
        options.method = static_cast<Method>(-1);
        break;
      case 5:
        return void(fewest_disks(region, bad, options));
      case 6:
        return void(lower_bound(region, 0));
      case 7:
        return void(verify(region, {}, 1));
      case 8:
        return void(verify(region, centers, bad));
      case 9:
        return void(verify(region, centers, 1, bad));
      case 10:
        centers.push_back({corner.x, bad * 2 * max_coordinate});
        return void(verify(region, centers, 1));
      default:
        // A chain of max_disks disks this small is shorter than the diameter.
        options.link_ratio = 1;
        return void(fewest_disks(
            region, region.diameter() > 0 ? region.diameter() / (4 * max_disks) : -1, options));
    }
    static_cast<void>(solve(region, k, options));
  };
  expect_refusal(call, "a bad argument is refused");
}

// `polls` must outlive the options.
Options options_for(const Request& request, Method method, int& polls) {
  Options options = request.options;
  options.method = method;
  if (request.polls_before_stop) {
    polls = *request.polls_before_stop;
    options.stop = [&polls] { return polls-- <= 0; };
  }
  if (request.reports_progress) {
    options.progress = [](const Progress& progress) {
      expect(progress.fraction >= 0 && progress.fraction <= 1, "progress runs from 0 to 1");
    };
  }
  return options;
}

void check_fewest(const std::vector<Polygon>& parts, const Region& region, const Cover& reached,
                  double factor, const Options& options) {
  const double radius = factor * reached.radius;
  if (radius == 0) return;
  const Note note([&] { return "then --radius " + to_text(radius); });
  Cover cover;
  try {
    cover = fewest_disks(region, radius, options);
  } catch (const InputError& error) {
    // A smaller radius may be too short to link the parts, or the doubles, of the region.
    if (factor < 1 && (parts.size() > 1 || region.slack(0) > radius / 8)) return;
    fail("a radius that can be reached is accepted" + by(options.method), error.what());
  }
  check_cover(parts, region, cover.centers.size(), cover);
  expect_at_most(cover.radius, radius, "fewest_disks keeps to the radius" + by(options.method));
  expect(cover.min_disks && *cover.min_disks <= cover.centers.size(),
         "min_disks is at most the answer's own count");
  if (reached.radius + region.slack(reached.radius) <= radius) {
    expect(*cover.min_disks <= reached.centers.size(),
           "min_disks is at most a count that suffices");
  }
}

Cover check_solve(const std::vector<Polygon>& parts, const Region& region, std::size_t k,
                  const Options& options) {
  Cover cover = solve(region, k, options);
  check_cover(parts, region, k, cover);
  expect(cover.method == options.method && cover.link_ratio == options.link_ratio,
         "an answer repeats its options");
  expect_at_most(lower_bound(region, k, options.link_ratio),
                 cover.radius + region.slack(cover.radius),
                 "the lower bound is at most a radius that was reached");
  if (options.threads > 1) {
    Options alone = options;
    alone.threads = 1;
    expect(solve(region, k, alone) == cover, "threads do not change the answer");
  }
  return cover;
}

}  // namespace

bool within_limits(const std::vector<Point>& points) {
  return std::all_of(points.begin(), points.end(), [](Point point) {
    return std::abs(point.x) <= max_coordinate && std::abs(point.y) <= max_coordinate;
  });
}

bool within_limits(const std::vector<Polygon>& parts) {
  for (const Polygon& part : parts) {
    if (!within_limits(part.outer)) return false;
    for (const Ring& hole : part.holes) {
      if (!within_limits(hole)) return false;
    }
  }
  return true;
}

std::optional<Region> make_region(const std::vector<Polygon>& parts, bool surely_valid) {
  try {
    const Region region(parts);
    expect(within_limits(parts), "a coordinate past the limit is refused");
    return region;
  } catch (const InputError& error) {
    if (surely_valid && within_limits(parts)) fail("a valid region is accepted", error.what());
    return std::nullopt;
  }
}

std::vector<Polygon> roughened_hull(const std::vector<Point>& points, Bytes& bytes) {
  if (!within_limits(points)) return {{points}};
  const Note note([&] { return "the hull of " + to_wkt({{points}}); });
  const std::vector<Polygon> hull = Region::hull_of(points).parts();
  const double slack = oracle::slack(hull, 0);
  expect(oracle::is_convex(hull), "a hull is convex");
  expect(oracle::outside(hull, points, slack).empty(), "a hull holds its points");
  for (const Point corner : hull[0].outer) {
    const auto is_corner = [&](Point p) {
      return std::hypot(p.x - corner.x, p.y - corner.y) <= slack;
    };
    expect(std::any_of(points.begin(), points.end(), is_corner),
           "a hull's corners are among its points");
  }
  return {{decode_roughened(bytes, hull[0].outer)}};
}

void check_cover(const std::vector<Polygon>& parts, const Region& region, std::size_t k,
                 const Cover& cover) {
  const std::vector<oracle::Fault> faults = oracle::judge(parts, k, cover);
  if (!faults.empty()) {
    fail("promise of " + std::string(oracle::name(faults[0].promise)) + by(cover.method),
         faults[0].message);
  }
  expect(verify(region, cover, 1).ok(), "verify accepts what the oracle accepts");
}

void check_request(const std::vector<Polygon>& parts, const Region& region,
                   const Request& request) {
  std::optional<double> paper_radius;
  for (const MethodInfo& info : methods()) {
    if (!request.runs(info.method)) continue;
    const Note note([&] { return to_text(request) + " --method " + std::string(info.name); });
    int polls = 0;
    const Options options = options_for(request, info.method, polls);
    if (info.needs_convex && !region.is_convex()) {
      expect_refusal([&] { static_cast<void>(solve(region, request.k, options)); },
                     "a method for convex regions refuses others");
      continue;
    }
    const std::string kind = std::string(info.name) + (region.is_convex() ? "" : ", dented") +
                             (info.uses_effort && options.effort > 0.01 ? ", long" : "") +
                             (request.radius_factor ? ", fewest" : "");
    ration().run(kind, request.k, [&] {
      const Cover cover = check_solve(parts, region, request.k, options);
      if (info.method == Method::paper) paper_radius = cover.radius;
      if (paper_radius) {
        expect_at_most(cover.radius, *paper_radius + region.slack(*paper_radius),
                       "no method is worse than paper" + by(info.method));
      }
      if (request.radius_factor) {
        check_fewest(parts, region, cover, *request.radius_factor,
                     options_for(request, info.method, polls));
      }
    });
  }
  if (request.misuse) check_misuse(region, request.k, request.options, *request.misuse);
}

}  // namespace cdcp::fuzz
