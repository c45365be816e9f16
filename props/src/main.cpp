#include <CLI/CLI.hpp>
#include <cstdlib>
#include <iostream>
#include <limits>
#include <thread>

#include "session.hpp"

namespace {

using namespace cdcp::props;
namespace fs = std::filesystem;

// CLI11's own range checks let NaN through, and it reads "-1" as a huge unsigned number.
CLI::Validator between(double least, double most) {
  return {[=](const std::string& text) {
            const double value = std::strtod(text.c_str(), nullptr);
            if (value >= least && value <= most) return std::string();
            std::ostringstream message;
            message << "must be from " << least << " to " << most << ", not " << text;
            return message.str();
          },
          ""};
}

std::uint64_t seed_of(const std::string& text) {
  std::uint64_t seed = 0;
  if (text == "random") return fresh_seed();
  if (text.find('-') == std::string::npos && CLI::detail::lexical_cast(text, seed)) return seed;
  throw std::invalid_argument("--seed must be `random` or from 0 to 2^64 - 1, not " + text);
}

int run(int argc, char** argv) {
  // Set by ./run, so that results and replay commands do not depend on the current folder.
  const char* root = std::getenv("CDCP_ROOT");
  Settings settings;
  settings.output = fs::path(root != nullptr ? root : ".") / "build/results/props.json";
  settings.library = [](Scope scope, bool thorough) { return library_subject(scope, thorough); };
  const char* installed = std::getenv("CDCP_LAUNCHER");  // set by cdcp-harness
  if (installed != nullptr) {
    settings.launcher[0] = installed;
  } else {
    settings.launcher = {fs::read_symlink("/proc/self/exe")};
    if (root != nullptr) settings.launcher = {fs::path(root) / "run", "props"};
    settings.portable_launcher = settings.launcher;
    settings.portable_launcher[0] = "." / fs::proximate(settings.launcher[0]);
  }
  Plan& plan = settings.plan;
  plan.jobs = std::max(1U, std::thread::hardware_concurrency());
  OutsideSolver solver;
  std::string seed = "1";
  Scope& scope = settings.scope;
  bool non_convex = false;
  std::string link_ratio;
  std::string crs;

  CLI::App app("Checks cdcp, or your own solver, on random regions against an independent oracle.",
               installed != nullptr ? "cdcp-harness props" : "./run props");
  app.option_defaults()->take_last();
  app.add_option("--cases", plan.cases, "How many [2000; 500 with --solver; no end with --seconds]")
      ->check(between(1, 1e18));
  app.add_option("--seed", seed, "Which cases, or `random` for new ones on each run [1]")
      ->type_name("S");
  app.add_option("--seconds", plan.seconds, "Start no case after this time")
      ->check(between(0, 1e9));
  app.add_option("--jobs", plan.jobs, "Cases at a time [one for each core]")
      ->check(between(1, 1024));
  app.add_option("--timeout", plan.timeout, "Seconds after which a case is a hang [20]")
      ->check(between(0.001, 1e6));
  app.add_option("--shrink-seconds", plan.shrink_seconds, "Time for simplifying a failure [20]")
      ->check(between(0, 1e6));
  auto* replaying = app.add_option("--replay", settings.replay,
                                   "Check a saved failure, or a folder of them, instead");
  app.add_flag("--shrink", settings.shrink_replays, "Go on simplifying those that still fail")
      ->needs(replaying);
  app.add_flag("--keep-going", plan.keep_going, "Run all cases, and save each distinct failure");
  app.add_option("--max-k", scope.max_k, "The most disks in a case [2000]")
      ->check(between(1, 1e5))
      ->excludes(replaying);
  app.add_option("--link-ratio", link_ratio, "Of every case, or `any` [any; 1 with --solver]")
      ->check(CLI::IsMember({"any"}) |
              (CLI::Number & between(cdcp::min_link_ratio, cdcp::max_link_ratio)))
      ->type_name("R")
      ->excludes(replaying);
  app.add_option("--junit", settings.junit, "Also write the results as JUnit XML");
  app.add_option("--output", settings.output, "The results [build/results/props.json]");
  app.add_option("--failures", settings.failures, "Where to save [failures/ beside the results]");
  auto* outside = app.add_option("--solver", solver.command,
                                 "Check `CMD REGION.wkt K`, which prints JSON such as\n"
                                 R"({"radius": 0.56, "centers": [[0.25, 0.5], [0.75, 0.5]]})")
                      ->type_name("CMD");
  app.add_option("--crs", crs, "Of every case [one in 20 is lonlat; planar with --solver]")
      ->check(CLI::IsMember({"planar", "lonlat"}))
      ->excludes(replaying);
  app.add_option("--siting", scope.sited,
                 "Whether cases have siting options [one in 10; no with --solver]")
      ->check(CLI::IsMember({"yes", "no"}))
      ->type_name("")
      ->excludes(replaying);
  app.add_option("--bound", solver.bound,
                 "Its radius / lower bound on convex regions, or `inf` [2.81]")
      ->check(between(1, HUGE_VAL))
      ->needs(outside);
  app.add_flag("--fewest", scope.fewest, "Ask it for the fewest disks: `CMD REGION.wkt RADIUS`")
      ->needs(outside)
      ->excludes(replaying);
  app.add_flag("--non-convex", non_convex, "Also give it dents, holes and several parts")
      ->needs(outside);
  app.add_flag("--open-rings", solver.open_rings, "Leave rings open when K is odd, against WKT")
      ->needs(outside);
  app.add_option("--fuzz", settings.fuzz,
                 "Give it degenerate shapes, as the command `fuzz` does, with this corpus")
      ->type_name("FOLDER")
      ->needs(outside)
      ->excludes(replaying);
  app.footer(
      "Exit status: 0 all hold, 1 a property failed, 2 bad usage.\n"
      "See docs/properties.md and docs/your-solver.md.");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }

  if (*outside) {
    solver.command.erase(solver.command.find_last_not_of(" \t\r\n") + 1);
    if (solver.command.empty()) throw std::invalid_argument("--solver needs a command");
    settings.solver = solver;
    scope.outside = true;
    scope.non_convex = non_convex;
    if (link_ratio.empty()) link_ratio = "1";
  }
  if (!link_ratio.empty() && link_ratio != "any") scope.link_ratio = std::stod(link_ratio);
  if (!crs.empty()) scope.crs = crs == "lonlat" ? cdcp::Crs::lonlat : cdcp::Crs::planar;
  if (*replaying && settings.replay.empty()) throw std::invalid_argument("--replay needs a folder");
  plan.seed = seed_of(seed);
  return run_session(settings).findings.empty() ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "props: " << error.what() << '\n';
    return 2;
  }
}
