// Solves and verifies on shared regions from several callers at once, each with threads of its own,
// and compares the answers with those of one thread. Under the tsan preset a race is a failure.
#include <chrono>
#include <future>
#include <iostream>
#include <string>
#include <vector>

#include "cdcp/solve.hpp"
#include "cdcp/verify.hpp"

namespace {

using cdcp::Cover;
using cdcp::Options;
using cdcp::Region;

constexpr unsigned callers = 3;
// Enough for the search to spread its starts, and for verify() to split its work.
constexpr std::size_t few_disks = 9;
constexpr std::size_t many_disks = 40'000;

struct Answers {
  Cover cover;
  cdcp::Verdict verdict;
  Cover fewest;
  friend bool operator==(const Answers&, const Answers&) = default;
};

Answers answer(const Region& region, std::size_t k, const Options& options) {
  Answers answers;
  answers.cover = cdcp::solve(region, k, options);
  answers.verdict = cdcp::verify(region, answers.cover, options.threads);
  if (k == few_disks) answers.fewest = cdcp::fewest_disks(region, answers.cover.radius, options);
  return answers;
}

bool threads_agree(const Region& region, std::size_t k, Options options) {
  // The callers come first, so that they race for whatever the region builds on first use.
  std::vector<std::future<Answers>> answers;
  for (unsigned caller = 0; caller < callers; ++caller) {
    options.threads = 2 + caller;
    answers.push_back(std::async(std::launch::async, answer, region, k, options));
  }
  options.threads = 1;
  const Answers alone = answer(region, k, options);
  bool agree = alone.verdict.ok();
  for (std::future<Answers>& other : answers) agree &= other.get() == alone;
  return agree;
}

// The callbacks use plain variables, as solve.hpp allows them to.
bool stops_safely(const Region& region, Options options) {
  int polls = 0;
  double fraction = 0;
  options.threads = 4;
  options.effort = 1;
  options.stop = [&] { return ++polls > 20; };
  options.progress = [&](const cdcp::Progress& progress) { fraction = progress.fraction; };
  const Cover stopped = cdcp::solve(region, few_disks, options);
  options.stop = nullptr;
  options.time_limit = std::chrono::milliseconds(50);
  const Cover timed = cdcp::solve(region, few_disks, options);
  return fraction <= 1 && cdcp::verify(region, stopped).ok() && cdcp::verify(region, timed).ok();
}

}  // namespace

int main() {
  const std::vector<cdcp::Polygon> parcel = {{{{0, 0}, {9, 1}, {11, 6}, {5, 9}, {-1, 5}}}};
  const std::vector<cdcp::Polygon> islands = {
      {{{0, 0}, {10, 0}, {10, 4}, {4, 4}, {4, 9}, {0, 9}}, {{{1, 1}, {3, 1}, {2, 3}}}},
      {{{4.02, 5}, {8, 6}, {6, 9}}}};
  int failures = 0;
  const auto report = [&](bool passed, const std::string& what) {
    std::cout << (passed ? "passed: " : "FAILED: ") << what << std::endl;
    failures += passed ? 0 : 1;
  };
  for (const cdcp::MethodInfo& info : cdcp::methods()) {
    for (const auto& parts : {parcel, islands}) {
      const bool convex = Region(parts).is_convex();
      if (info.needs_convex && !convex) continue;
      const std::string what = std::string(info.name) + (convex ? " on a parcel" : " on islands");
      const Options options = {.method = info.method, .effort = 0.005};
      for (const std::size_t k : {few_disks, many_disks}) {
        report(threads_agree(Region(parts), k, options), what + " at K = " + std::to_string(k));
      }
      report(stops_safely(Region(parts), options), what + ", cut short");
    }
  }
  return failures == 0 ? 0 : 1;
}
