#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <cstdint>
#include <random>
#include <string>

#include "support/checks.hpp"
#include "support/ration.hpp"
#include "support/shapes.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

std::string input(std::initializer_list<int> bytes) { return {bytes.begin(), bytes.end()}; }

TEST(Decoding, NoBytesGiveThePlainestCase) {
  Bytes bytes("");
  const Request request = decode_request(bytes);
  EXPECT_EQ(to_text(request), "-k 1 --link-ratio 1 --seed 0 --effort 1e-04 --threads 1");
  for (const MethodInfo& info : methods()) EXPECT_TRUE(request.runs(info.method));
  EXPECT_EQ(decode_points(bytes, Canvas(bytes), 9), (Ring{{0, 0}}));
}

TEST(Decoding, DrawsAHoleAndAnIsland) {
  const std::string text = input({0, 0, 0, 0, 0, 0, 0, 0, 7, 9, 8, 9, 2, 2, 7, 3, 4, 8, 20, 1});
  Bytes bytes(text);
  const Canvas canvas(bytes);
  const std::vector<Polygon> expected = {
      {{{0, 0}, {9, 0}, {9, 8}, {0, 8}}, {{{2, 2}, {3, 2}, {3, 4}, {2, 4}}}}, {{{20, 1}}}};
  EXPECT_EQ(canvas.place(decode_drawing(bytes, canvas)), expected);
}

// If this fails, stored corpora have lost their meaning: add a layout instead, as bytes.hpp says.
TEST(Decoding, LayoutZeroIsFrozen) {
  std::uint64_t hash = 0;
  const auto mix = [&](double value) {
    hash = hash * 1'000'003 + std::bit_cast<std::uint64_t>(value) % 1'000'000'007;
  };
  const auto mix_ring = [&](const Ring& ring) {
    for (const Point point : ring) mix(point.x), mix(point.y);
  };
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    std::string text(80, '\0');
    for (std::size_t i = 1; i < text.size(); ++i) text[i] = static_cast<char>(random() % 256);
    Bytes bytes(text);
    const Request request = decode_request(bytes);
    for (const char letter : to_text(request)) mix(letter);
    for (const int value :
         {request.skipped, request.misuse.value_or(-1), int{request.reports_progress}})
      mix(value);
    mix(request.radius_factor.value_or(0));
    const Canvas canvas(bytes);
    Bytes again = bytes;
    mix_ring(decode_roughened(bytes, decode_points(bytes, canvas, 30)));
    for (const Polygon& part : canvas.place(decode_drawing(again, canvas))) {
      mix_ring(part.outer);
      for (const Ring& hole : part.holes) mix_ring(hole);
    }
  }
  EXPECT_EQ(hash, 5861487513558785808U);
}

TEST(Rationing, CostlyStepsRunAsOftenAsTheyCanPay) {
  double now = 0;
  const auto runs = [&](Ration& shares, std::size_t size, double allowances) {
    int count = 0;
    for (int i = 0; i < 10'000; ++i) {
      shares.run("step", size, [&] { ++count, now += allowances * Ration::allowance; });
    }
    return count;
  };
  Ration limited(1000, [&] { return now; });
  EXPECT_EQ(runs(limited, 4, 100), 10'000);
  limited.end_free_time();
  EXPECT_NEAR(runs(limited, 4, 100), 100, 1);
  EXPECT_GT(runs(limited, 1, 0.9), 9'990);
  ration().end_free_time();
  EXPECT_EQ(runs(ration(), 4, 100), 10'000);  // as in a replay
}

TEST(ChecksDeathTest, RejectABrokenCover) {
  const std::vector<Polygon> parts = {{{{0, 0}, {2, 0}, {2, 1}, {0, 1}}}};
  const Region region(parts);
  Cover cover = solve(region, 1, {.method = Method::paper});
  check_cover(parts, region, 1, cover);
  EXPECT_DEATH(check_cover(parts, region, 2, cover), "FAILED: promise of count");
  cover.centers[0].x += 1e-6;
  EXPECT_DEATH(check_cover(parts, region, 1, cover), "FAILED: promise of coverage");
}

TEST(ChecksDeathTest, PrintTheCaseAndRejectNaN) {
  const Note note([] { return "the case in words"; });
  EXPECT_DEATH(expect_at_most(std::nan(""), 1, "a claim"), "case: the case in words");
  EXPECT_DEATH(static_cast<void>(make_region({{{{0, 0}, {1, 1}, {1, 0}, {0, 1}}}}, true)),
               "FAILED: a valid region is accepted");
}

}  // namespace
}  // namespace cdcp::fuzz
