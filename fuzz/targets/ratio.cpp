// Climbs toward the convex polygon and the K on which a method is furthest above its lower bound.
// Layout 0 is for `paper`, and layout 1 for `strips`, which bounds `search` too.
#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstdio>
#include <random>

#include "cdcp/io.hpp"
#include "support/checks.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

struct Climber {
  Method method;
  double guarantee;
};
constexpr std::array climbers = {Climber{Method::paper, guaranteed_ratio},
                                 Climber{Method::strips, guaranteed_strips_ratio}};

constexpr std::size_t header = 3;  // the bytes before the points: layout, K and squeeze
constexpr std::size_t most_points = 24;
constexpr std::size_t rungs = 2048;  // from ratio 1 to the guarantee, so under 0.001 apart
constexpr std::size_t octaves = 6;   // of K; each has a ladder of its own, to keep the climb varied
constexpr std::size_t ladders = octaves * climbers.size();

// libFuzzer counts each byte here as an edge. An input lights every rung up to its ratio, so it is
// kept just when it climbs higher than any before it.
[[gnu::used, gnu::section("__libfuzzer_extra_counters")]] std::array<std::uint8_t, rungs * ladders>
    lit;

struct Summit {
  double ratio = 0;
  std::string input;
};
std::array<Summit, ladders> summits;

void climb(std::string_view input, std::size_t layout, std::size_t k, double ratio) {
  const std::size_t ladder =
      layout * octaves + std::min<std::size_t>(std::bit_width(k / 2), octaves - 1);
  const auto height =
      static_cast<std::size_t>((ratio - 1) / (climbers[layout].guarantee - 1) * rungs);
  std::fill_n(lit.begin() + ladder * rungs, std::min(height, rungs), 1);
  if (ratio >= summits[ladder].ratio)
    summits[ladder] = {ratio, std::string(input.substr(0, header + 4 * most_points))};
}

// The engine spreads its effort over every path, and rarely makes a small step. So half of the time
// this moves a summit's coordinates, by distances of every order.
std::string suggest(unsigned seed) {
  std::mt19937 random(seed);
  std::string input = summits[random() % ladders].input;
  if (random() % 2 == 0 || input.size() < header + 2) return "";
  if (random() % 4 == 0) input[1] = static_cast<char>(input[1] + random() % 9 - 4);
  do {
    const std::size_t at = header + 2 * (random() % ((input.size() - header) / 2));
    const unsigned reach = 1U << random() % 15;
    const auto word = static_cast<std::uint8_t>(input[at]) * 256U +
                      static_cast<std::uint8_t>(input[at + 1]) + random() % (2 * reach + 1) - reach;
    input[at] = static_cast<char>(word / 256);
    input[at + 1] = static_cast<char>(word);
  } while (random() % 2 == 0);
  return input;
}

void run(std::string_view input) {
  Bytes bytes(input);
  const auto layout = static_cast<std::size_t>(bytes.layout());
  if (layout >= climbers.size()) return;
  const Climber& climber = climbers[layout];
  const std::string name(method_info(climber.method).name);
  const std::size_t k = decode_disk_count(bytes);
  const double squeeze = 1.0 / (1 << bytes.byte() % 8);
  // Near the origin and finely spaced, so that rounding adds nothing to the ratio.
  std::vector<Point> points = {{0, 0}};
  while (!bytes.empty() && points.size() < most_points) {
    points.push_back({bytes.word() - 32768.0, (bytes.word() - 32768.0) * squeeze});
  }
  const Region region = Region::hull_of(points);
  const Note note(
      [&] { return to_wkt(region.parts()) + " -k " + std::to_string(k) + " --method " + name; });
  const Cover cover = solve(region, k, {.method = climber.method, .threads = 1});
  const double ratio = cover.ratio();
  expect_at_most(ratio, climber.guarantee, "the ratio is within the guarantee");
  climb(input, layout, k, ratio);

  static std::array<double, climbers.size()> records;
  if (ratio <= records[layout]) return;
  records[layout] = ratio;
  // The oracle is slower than the solver, so it only confirms records.
  check_cover(region.parts(), region, k, cover);
  std::fprintf(stderr, "record: {\"ratio\": %s, \"method\": \"%s\", \"k\": %zu, \"wkt\": \"%s\"}\n",
               to_text(ratio).c_str(), name.c_str(), k, to_wkt(region.parts()).c_str());
}

const Target target("ratio", run, suggest);

}  // namespace
}  // namespace cdcp::fuzz
