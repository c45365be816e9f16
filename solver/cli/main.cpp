// The cdcp command.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <new>
#include <ostream>

#include "cdcp/cdcp.hpp"
#include "failure.hpp"
#include "output.hpp"
#include "watch.hpp"

namespace cdcp::cli {
namespace {

std::string unit_of(const Job& job) {
  return job.crs == Crs::lonlat    ? " m"
         : job.labels.unit.empty() ? ""
                                   : fmt::format(" {}", job.labels.unit);
}

Cover find_cover(const Arguments& arguments, const Job& job, const JobRegion& region) {
  const std::string unit = unit_of(job);
  ProgressLine line(unit);
  Options options = arguments.options;
  options.stop = stop_on_interrupt();
  if (!arguments.quiet) options.progress = [&](const Progress& progress) { line.show(progress); };
  return solve_job(job, region, arguments.k, options);
}

// `summary` is what standard error says of each file.
void write_outputs(const Arguments& arguments, const std::string& summary,
                   const std::function<void(std::ostream&, Format)>& write) {
  for (const Output& output : arguments.outputs) {
    write_output(output.path, [&](std::ostream& out) { write(out, output.format); });
    if (output.path != "-" && !arguments.quiet)
      say(fmt::format("wrote {}: {}", output.path, summary));
  }
}

bool writes(const Arguments& arguments, Format format) {
  return std::any_of(arguments.outputs.begin(), arguments.outputs.end(),
                     [&](const Output& output) { return output.format == format; });
}

// In place of each picture that was asked for.
void draw_reach(const Arguments& arguments, const Job& job, const JobRegion& region) {
  if (!writes(arguments, Format::svg)) return;
  const Cover reach = reach_of_job(job, region);
  Labels labels = job.labels;
  labels.shows_reach = true;
  Arguments pictures = arguments;
  std::erase_if(pictures.outputs,
                [](const Output& output) { return output.format != Format::svg; });
  write_outputs(
      pictures, "no plan, but what is out of reach", [&](std::ostream& out, Format format) {
        std::visit([&](const auto& any) { write_cover(out, format, any, reach, labels); }, region);
      });
}

Status run_solve(const Arguments& arguments, const Job& job, const JobRegion& region) {
  Cover cover;
  try {
    cover = find_cover(arguments, job, region);
  } catch (const InputError& error) {
    if (!error.remedy().share || !job.radius) throw;
    say(error.what());
    draw_reach(arguments, job, region);
    return bad_input;
  }
  const double share = cover.analysis.covered_share.value_or(1);
  const std::string covered =
      share < 1 ? fmt::format("{:g}% covered", std::floor(share * 1e4) / 100) : "covered";
  Notes notes;
  note_answer(job, arguments.k, cover, notes);
  for (const std::string& text : notes) note(text);
  if (cover.cut_short) note("the search was cut short; this is its best answer so far");
  if (!cover.unused.empty() && !writes(arguments, Format::text)) {
    note(fmt::format("existing sites that no link reaches{} are left out: {}",
                     job.siting.survive > 0 || job.siting.max_hops ? " as the options ask" : "",
                     cover.unused.size()));
  }
  const std::string summary =
      fmt::format("K = {}, radius {}{}, {}verified", cover.centers.size(), cover.radius,
                  unit_of(job), share < 1 ? covered + ", " : "");
  write_outputs(arguments, summary, [&](std::ostream& out, Format format) {
    std::visit([&](const auto& any) { write_cover(out, format, any, cover, job.labels); }, region);
    if (format == Format::text) {
      out << "\nverified: " << covered << " and connected, with every "
          << (job.siting.is_default() ? "center inside" : "new center on allowed ground")
          << (cover.unused.empty()
                  ? "\n"
                  : fmt::format(", but with existing sites left out: {}\n", cover.unused.size()));
    }
  });
  return fine;
}

Status run_verify(const Arguments& arguments, const Job& job, const JobRegion& region) {
  const Verdict verdict = with_notes(
      [&](Notes& notes) { return verify_job(job, region, arguments.options.threads, notes); });
  if (verdict.proofs.status == ProofCheck::Status::fails && !writes(arguments, Format::text))
    say(verdict.proofs.reason);
  const std::string summary =
      fmt::format("the layout {} at radius {}{}", verdict.ok() ? "passed" : "FAILED",
                  verdict.radius, unit_of(job));
  write_outputs(arguments, summary, [&](std::ostream& out, Format format) {
    std::visit(
        [&](const auto& any) {
          write_verdict(out, format, any, job.centers, job.link_ratio, verdict, job.labels);
        },
        region);
  });
  return verdict.ok() ? fine : check_failed;
}

Status run_job(const Arguments& arguments) {
  const Job job =
      with_notes([&](Notes& notes) { return load_job(arguments.region, arguments.job, notes); });
  for (const Reading& input : job.labels.inputs) {
    if (!arguments.quiet) say(describe(input));
  }
  if (writes(arguments, Format::kml) && job.crs == Crs::planar && !can_be_placed(job.labels)) {
    throw Refusal(job.path,
                  "KML needs longitude and latitude, and the region is planar; write GeoJSON or "
                  "CSV, name its projection with --crs EPSG:N, or add --crs lonlat if its numbers "
                  "are degrees");
  }
  const JobRegion region = with_notes([&](Notes& notes) { return make_region(job, notes); });
  return arguments.command == Arguments::Command::solve ? run_solve(arguments, job, region)
                                                        : run_verify(arguments, job, region);
}

Status run(int argc, const char* const* argv) {
  try {
    const std::optional<Arguments> arguments = parse_arguments(argc, argv);
    if (!arguments) return fine;
    handle_signals();
    for (const Output& output : arguments->outputs) check_output(output.path, *arguments);
    return run_job(*arguments);
  } catch (const ChoiceError& error) {
    std::fprintf(stderr, "cdcp: %s\n", Refusal(error).what());
    return bad_input;
  } catch (const InputError& error) {
    say(error.what());
    return bad_input;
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
