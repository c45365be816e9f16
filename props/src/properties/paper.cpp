// Properties of the paper's Algorithm 1.
#include <algorithm>
#include <cmath>

#include "cdcp_generators/transforms.hpp"
#include "views.hpp"

namespace cdcp::props {
namespace {

using namespace generators;

double paper_radius(const Parts& region, std::size_t k) {
  return solve(Region(region), k, {.method = Method::paper, .threads = 1}).radius;
}

void require_scaled_radius(std::string_view change, const Parts& image, std::size_t k,
                           double expected) {
  require_near(fmt::format("once {}, the radius", change), paper_radius(image, k), expected,
               oracle::slack(image, expected));
}

// The hull of the region after rounding to integers, about 2^bits across.
Parts on_grid(const PlaneView& trial, int bits) {
  const Point origin = trial.input.region[0].outer[0];
  const int shift = bits - std::ilogb(trial.measures.diameter) - 1;
  return {{convex_hull(vertices(mapped(trial.input.region, [&](Point p) {
    return Point{std::round(std::ldexp(p.x - origin.x, shift)),
                 std::round(std::ldexp(p.y - origin.y, shift))};
  })))}};
}

}  // namespace

bool plain_equals_paper(const PlaneView& trial, Random& /*random*/) {
  if (!trial.convex) return false;
  const Cover fast = solve(trial.region, trial.input.k, trial.with(Method::paper));
  const Cover plain = solve(trial.region, trial.input.k, trial.with(Method::paper_plain));
  require(fast.radius == plain.radius, "paper gives {}, and paper-plain {}", fast.radius,
          plain.radius);
  require(fast.centers.size() == plain.centers.size(), "the numbers of centers differ");
  // Where the two long sides are within rounding of each other, either may be the nearest.
  const bool thin = trial.measures.width < 64 * trial.ulp;
  require(thin || fast.links == plain.links, "the links differ");
  for (std::size_t i = 0; i < fast.centers.size(); ++i) {
    const Point a = fast.centers[i];
    const Point b = plain.centers[i];
    if (a == b || (thin && std::hypot(a.x - b.x, a.y - b.y) <= trial.slack(fast.radius))) continue;
    throw Violation{fmt::format("center {} is ({}, {}) in paper and ({}, {}) in paper-plain", i,
                                a.x, a.y, b.x, b.y),
                    a};
  }
  return true;
}

bool radius_never_grows(const PlaneView& trial, Random& random) {
  if (!trial.convex) return false;
  const std::size_t k = trial.input.k;
  // From one disk, whose radius is that of the enclosing circle at every link ratio.
  double before = HUGE_VAL;
  for (const std::size_t count :
       {std::size_t{1}, k, k + 1, k + 2, k + 2 + random.log_count(1, k)}) {
    const double radius = solve(trial.region, count, trial.with(Method::paper)).radius;
    require(radius <= before + trial.slack(radius), "the radius grows from {} to {} at K = {}",
            before, radius, count);
    before = radius;
  }
  return true;
}

// The radius jumps where one more column of flowers fits and where rectangles begin to tie, so no
// tolerance is right for a transform that rounds. Every transform here is exact.
bool invariant(const PlaneView& trial, Random& random) {
  if (!trial.convex || trial.measures.diameter == 0) return false;
  const std::size_t k = trial.input.k;
  const Parts& region = trial.input.region;
  const double radius = paper_radius(region, k);
  require_scaled_radius("reversed and restarted", restarted(reversed(region), random.bits()), k,
                        radius);
  require_scaled_radius("mirrored", mirrored(region), k, radius);
  // Towards unit size, so that no coordinate leaves the range.
  const int power = static_cast<int>(1 + random.below(40)) * (trial.measures.offset > 1 ? -1 : 1);
  const double quarters = static_cast<double>(random.below(4)) / 4;
  require_scaled_radius(fmt::format("turned by {}° and scaled by 2^{}", 360 * quarters, power),
                        scaled(turned(region, quarters), std::ldexp(1.0, power)), k,
                        std::ldexp(radius, power));

  // On integers, multiplying by a + bi turns by any angle and scales, and nothing is rounded while
  // results stay below 2^53. Below 2^46, the solver's 8 ulp are also far less than one step.
  const Parts grid = on_grid(trial, static_cast<int>(3 + random.below(23)));
  const auto integer = [&](double most) { return std::round(random.uniform(-most, most)); };
  const Point factor{integer(1000), integer(499) * 2 + 1};
  const double distance = random.log_uniform(1, 0x1p45);
  const Point offset{integer(distance), integer(distance)};
  const Parts image = mapped(grid, [&](Point p) {
    return Point{factor.x * p.x - factor.y * p.y + offset.x,
                 factor.y * p.x + factor.x * p.y + offset.y};
  });
  require_scaled_radius(
      fmt::format("rounded to integers, multiplied by {}{:+}i and moved by ({}, {})", factor.x,
                  factor.y, offset.x, offset.y),
      image, k, paper_radius(grid, k) * std::hypot(factor.x, factor.y));
  return true;
}

}  // namespace cdcp::props
