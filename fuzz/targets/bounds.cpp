// The lower bounds and their certificates, on drawn regions and under sitings.
#include <algorithm>
#include <array>

#include "cdcp/io.hpp"
#include "cdcp_oracle/proofs.hpp"
#include "cdcp_oracle/sited.hpp"
#include "support/checks.hpp"
#include "support/ration.hpp"
#include "support/shapes.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

constexpr double least_proving_effort = 0.06;

// Takes 14 bytes. Sites and ground lie on the canvas's grid, so they often touch the region.
Siting decode_siting(Bytes& bytes, const Canvas& canvas) {
  const int kinds = bytes.byte();
  Siting siting = {.networks = bytes.pick(std::array<std::size_t, 4>{1, 1, 2, any_networks})};
  std::array<Point, 6> places;
  for (Point& place : places) {
    const int x = bytes.byte();
    place = canvas.place(canvas.grid_point(x, bytes.byte()));
  }
  const auto [a, b, c, d, e, f] = places;
  if (!within_limits(Ring(places.begin(), places.end()))) return {};
  if ((kinds & 1) != 0) siting.existing = {{a}};
  if ((kinds & 2) != 0) siting.gateways = {{b}, {c}};
  if ((kinds & 4) != 0) siting.allowed.anywhere = true;
  if ((kinds & 8) != 0) siting.allowed.points = {{c}, {d}, {e}, {f}};
  if ((kinds & 16) != 0) siting.allowed.lines = {{d, e, f}};
  if ((kinds & 32) != 0) siting.avoid = {{{a, d, f}}};
  return siting;
}

void expect_none(const std::optional<oracle::Fault>& fault) {
  if (fault) fail("the oracle accepts a certificate", fault->message);
}

void check_answer(const std::vector<Polygon>& parts, const Region& region, std::size_t k,
                  double bound, const Options& options) {
  Cover cover;
  try {
    cover = solve(region, k, options);
  } catch (const InputError& error) {
    expect(!options.siting.is_default(), "a plain problem is accepted");
    return;
  }
  // Among allowed points an answer may have fewer centers, and its bound is for k all the same.
  if (cover.certificate != Certificate{}) {
    expect_none(oracle::sited::check_proof({parts, options.siting, options.link_ratio},
                                           cover.certificate, k, cover.lower_bound, {}));
  }
  expect_none(oracle::sited::check_bound({parts, options.siting, options.link_ratio}, k,
                                         cover.bound, cover.lower_bound));
  expect_at_most(std::max(bound, cover.lower_bound), cover.radius + region.slack(cover.radius),
                 "the lower bound is at most a radius that was reached");
}

void run(std::string_view input) {
  Bytes bytes(input);
  if (bytes.layout() > newest_layout) return;
  const std::size_t k = decode_disk_count(bytes);
  const double link_ratio = decode_link_ratio(bytes);
  const Canvas canvas(bytes);
  const Siting siting = decode_siting(bytes, canvas);
  const std::vector<Polygon> parts = canvas.place(decode_drawing(bytes, canvas));
  const Note note([&] {
    return to_wkt(parts) + " -k " + std::to_string(k) + " --link-ratio " + to_text(link_ratio) +
           (siting.is_default() ? "" : ", with a siting");
  });
  const std::optional<Region> region = make_region(parts, false);
  if (!region) return;

  double bound = 0;
  try {
    bound = lower_bound(*region, k, link_ratio, siting);
  } catch (const InputError& error) {
    expect(!siting.is_default(), "a plain problem is accepted");
    return;
  }
  expect_at_most(lower_bound(*region, k + 1, link_ratio, siting), bound,
                 "the lower bound never grows with k");
  Siting richer = siting;
  richer.existing.push_back({parts[0].outer[0]});
  expect_at_most(lower_bound(*region, k, link_ratio, richer), bound,
                 "the lower bound never grows with one more existing site");

  Options options = {.method = Method::strips,
                     .link_ratio = link_ratio,
                     .effort = least_proving_effort,
                     .threads = 1,
                     .siting = siting};
  ration().run("quick bounds", k, [&] { check_answer(parts, *region, k, bound, options); });
  if (k > 20) return;
  options.method = Method::search;
  ration().run("searched bounds", k, [&] { check_answer(parts, *region, k, bound, options); });
}

const Target target("bounds", run);

}  // namespace
}  // namespace cdcp::fuzz
