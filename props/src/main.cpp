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

int run(int argc, char** argv) {
  // Set by ./run, so that results and replay commands do not depend on the current folder.
  const char* root = std::getenv("CDCP_ROOT");
  Settings settings;
  settings.output = fs::path(root != nullptr ? root : ".") / "build/results/props.json";
  settings.launcher = {fs::read_symlink("/proc/self/exe")};
  if (root != nullptr) settings.launcher = {fs::path(root) / "run", "props"};
  Plan& plan = settings.plan;
  plan.jobs = std::max(1U, std::thread::hardware_concurrency());
  OutsideSolver solver;
  fs::path replay;
  Scope& scope = settings.scope;
  bool non_convex = false;
  std::string link_ratio;
  std::string crs;

  CLI::App app("Checks cdcp, or your own solver, on random regions against an independent oracle.",
               "./run props");
  app.option_defaults()->take_last();
  app.add_option("--cases", plan.cases, "How many [2000; 500 with --solver; no end with --seconds]")
      ->check(between(1, 1e18));
  app.add_option("--seed", plan.seed, "Which cases [1]")->check(between(0, 0x1p64));
  app.add_option("--seconds", plan.seconds, "Start no case after this time")
      ->check(between(0, 1e9));
  app.add_option("--jobs", plan.jobs, "Cases at a time [one for each core]")
      ->check(between(1, 1024));
  app.add_option("--timeout", plan.timeout, "Seconds after which a case is a hang [20]")
      ->check(between(0.001, 1e6));
  app.add_option("--shrink-seconds", plan.shrink_seconds, "Time for simplifying a failure [20]")
      ->check(between(0, 1e6));
  auto* replaying =
      app.add_option("--replay", replay, "Check a saved failure, or a folder of them, instead");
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
  app.add_option("--crs", crs, "Of every case [one in 20 is lonlat]")
      ->check(CLI::IsMember({"planar", "lonlat"}))
      ->excludes(outside)
      ->excludes(replaying);
  app.add_option("--siting", scope.sited, "Whether cases have siting options [one in 10]")
      ->check(CLI::IsMember({"yes", "no"}))
      ->type_name("")
      ->excludes(outside)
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
  app.footer("Exit status: 0 all hold, 1 a property failed, 2 bad usage. See docs/properties.md.");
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
  if (settings.failures.empty()) settings.failures = settings.output.parent_path() / "failures";
  // A run that is interrupted must not leave an earlier verdict in place.
  const auto forget = [](const fs::path& file) {
    if (fs::is_regular_file(fs::symlink_status(file))) fs::remove(file);
  };
  forget(settings.junit);
  if (*replaying) return check_saved_cases(settings, replay);
  if (plan.cases == 0) {
    plan.cases = plan.seconds ? std::numeric_limits<std::size_t>::max() : *outside ? 500 : 2000;
  }
  forget(settings.output);
  return check_random_cases(settings);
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
