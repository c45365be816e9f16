// The cdcp command.
#include <fmt/core.h>

#include <new>
#include <ostream>

#include "cdcp/cdcp.hpp"
#include "input.hpp"
#include "output.hpp"
#include "watch.hpp"

namespace cdcp::cli {
namespace {

std::string_view unit_of(const Input& input) { return input.crs == Crs::lonlat ? " m" : ""; }

template <typename AnyRegion>
AnyRegion make_region(const Arguments& arguments, const Input& input) {
  try {
    if (!arguments.hull) return AnyRegion(input.parts);
    std::vector<Point> points;
    for (const Polygon& part : input.parts) {
      points.insert(points.end(), part.outer.begin(), part.outer.end());
    }
    return AnyRegion::hull_of(points);
  } catch (const InputError& error) {
    const bool tangled = error.kind() == InputError::Kind::crossing;
    throw region_refusal(arguments, input, error,
                         tangled ? "; mend it, or cover its convex hull with --hull" : "");
  }
}

template <typename AnyRegion>
Cover find_cover(const Arguments& arguments, const Input& input, const AnyRegion& region) {
  ProgressLine line(unit_of(input));
  Options options = arguments.options;
  options.link_ratio = input.link_ratio;
  options.stop = stop_on_interrupt();
  if (!arguments.quiet) options.progress = [&](const Progress& progress) { line.show(progress); };
  try {
    return arguments.k ? solve(region, *arguments.k, options)
                       : fewest_disks(region, *input.radius, options);
  } catch (const InputError& error) {
    const bool dented = error.kind() == InputError::Kind::not_convex;
    throw region_refusal(
        arguments, input, error,
        dented ? "; leave out --method, or cover the convex hull with --hull" : "");
  }
}

// Throws what main() reports as a fault of our own.
template <typename AnyRegion>
void check_answer(const Arguments& arguments, const Input& input, const AnyRegion& region,
                  const Cover& cover) {
  const Verdict verdict = verify(region, cover, arguments.options.threads);
  const bool as_asked =
      arguments.k ? cover.centers.size() == *arguments.k : cover.radius <= *input.radius;
  if (verdict.ok() && as_asked) return;
  throw std::logic_error(fmt::format(
      "the answer failed its check (covered: {}, connected: {}, inside: {}, as asked: {})",
      verdict.covered, verdict.connected, verdict.inside, as_asked));
}

template <typename AnyRegion>
Status run_solve(const Arguments& arguments, const Input& input, const AnyRegion& region) {
  const Cover cover = find_cover(arguments, input, region);
  check_answer(arguments, input, region, cover);
  if (cover.cut_short) note("the search was cut short; this is its best answer so far");
  write_output(arguments, [&](std::ostream& out) {
    write_cover(out, arguments.format, region, cover, input.labels);
    if (arguments.format == Format::text) {
      out << "\nverified: covered and connected, with every center inside\n";
    }
  });
  if (arguments.output != "-" && !arguments.quiet) {
    say(fmt::format("wrote {}: K = {}, radius {}{}, verified", arguments.output,
                    cover.centers.size(), cover.radius, unit_of(input)));
  }
  return fine;
}

template <typename AnyRegion>
Status run_verify(const Arguments& arguments, const Input& input, const AnyRegion& region) {
  Verdict verdict;
  try {
    verdict =
        verify(region, input.centers, input.radius, input.link_ratio, arguments.options.threads);
  } catch (const InputError& error) {
    throw Refusal(arguments.layout, error.what());
  }
  write_output(arguments, [&](std::ostream& out) {
    write_verdict(out, arguments.format, region, input.centers, input.link_ratio, verdict,
                  input.labels);
  });
  if (arguments.output != "-" && !arguments.quiet) {
    say(fmt::format("wrote {}: the layout {} at radius {}{}", arguments.output,
                    verdict.ok() ? "passed" : "FAILED", verdict.radius, unit_of(input)));
  }
  return verdict.ok() ? fine : check_failed;
}

template <typename AnyRegion>
Status run_on(const Arguments& arguments, const Input& input) {
  const auto region = make_region<AnyRegion>(arguments, input);
  return arguments.command == Arguments::Command::solve ? run_solve(arguments, input, region)
                                                        : run_verify(arguments, input, region);
}

Status run(int argc, const char* const* argv) {
  try {
    const std::optional<Arguments> arguments = parse_arguments(argc, argv);
    if (!arguments) return fine;
    handle_signals();
    check_output(*arguments);
    const Input input = load_input(*arguments);
    return input.crs == Crs::lonlat ? run_on<GeoRegion>(*arguments, input)
                                    : run_on<Region>(*arguments, input);
  } catch (const Refusal& refusal) {
    std::fprintf(stderr, "cdcp: %s\n", refusal.what());
    return bad_input;
  } catch (const std::bad_alloc&) {
    std::fputs("cdcp: out of memory\n", stderr);
  } catch (const std::exception& error) {
    say(fmt::format("internal error; please report it with the input: {}", error.what()));
  }
  return own_fault;
}

}  // namespace
}  // namespace cdcp::cli

int main(int argc, char** argv) { return cdcp::cli::run(argc, argv); }
