// Answers and verdicts for programs. Every number round-trips.
#include <array>
#include <cmath>

#include "cdcp/lonlat.hpp"
#include "io/write/findings.hpp"
#include "io/write/row_writer.hpp"
#include "io/write/writers.hpp"

namespace cdcp::io {
namespace {

void write_indices(Sink& out, const std::vector<std::uint32_t>& indices) {
  out.print("[");
  for (std::size_t i = 0; i < indices.size(); ++i)
    out.print("{}{}", i == 0 ? "" : ", ", indices[i]);
  out.print("]");
}

std::string text_or_null(std::string_view text) {
  return text.empty() ? "null" : fmt::format("\"{}\"", json_escaped(text));
}

std::string number_or_null(double value) {
  return std::isfinite(value) ? fmt::format("{}", value) : "null";
}

void write_findings(Sink& out, const Scene& scene, const Verdict& verdict) {
  out.print(R"( "ok": {}, "covered": {}, "connected": {}, "inside": {},)"
            "\n",
            verdict.ok(), verdict.covered, verdict.connected, verdict.inside);
  out.print(R"( "needed_radius": {}, "cover_radius": {}, "longest_link": {},)"
            "\n",
            number_or_null(verdict.needed_radius), number_or_null(verdict.cover_radius),
            number_or_null(verdict.longest_link));
  constexpr std::array proofs = {"not checked", "holds", "fails"};
  out.print(R"( "survives": {}, "within_hops": {}, "proofs": "{}", "proofs_reason": {},)"
            "\n",
            verdict.survives, verdict.within_hops,
            proofs.at(static_cast<std::size_t>(verdict.proofs.status)),
            text_or_null(verdict.proofs.reason));
  out.print(" \"worst_gap\": [{}, {}],\n \"outside\": ", verdict.worst_gap.x, verdict.worst_gap.y);
  write_indices(out, verdict.outside);
  out.print(", \"outside_by\": [");
  for (std::size_t i = 0; i < verdict.outside.size(); ++i) {
    out.print("{}{}", i == 0 ? "" : ", ", number_or_null(scene.outside_by(i)));
  }
  out.print("],\n \"group_count\": {}, \"cut_off\": [", verdict.group_count);
  const char* comma = "";
  for (const std::vector<std::uint32_t>& group : cut_off_groups(verdict)) {
    out.print("{}", comma);
    write_indices(out, group);
    comma = ", ";
  }
  out.print("]");
}

void write_inputs(Sink& out, const std::vector<Reading>& inputs) {
  const auto listed = [](const std::vector<std::string>& names) {
    std::string text;
    for (const std::string& name : names) text += (text.empty() ? "" : ", ") + text_or_null(name);
    return text;
  };
  out.print(" \"inputs\": [");
  for (const Reading& input : inputs) {
    out.print(
        R"({}{{"role": {}, "path": {}, "format": {}, "layers": [{}], "system": {}, "system_from": {}, )"
        R"("columns": [{}], "as": {}, "read": {}, "skipped": {}}})",
        &input == inputs.data() ? "\n  " : ",\n  ", text_or_null(input.role),
        text_or_null(input.path), text_or_null(input.format), listed(input.layers),
        text_or_null(input.system), text_or_null(input.system_from), listed(input.columns),
        text_or_null(input.taken_as), input.read, input.skipped);
  }
  out.print("],\n");
}

void write_records(Sink& out, const Scene& scene) {
  out.print(" \"records\": [");
  for (std::size_t i = 0; i < scene.centers.size(); ++i) {
    const std::string members = json_record(*scene.sites, i);
    out.print("{}\n  {}", i == 0 ? "" : ",",
              members.empty() ? "null" : "{" + members.substr(2) + "}");
  }
  out.print("],\n");
}

void write_analysis(Sink& out, const Scene& scene) {
  const Analysis& analysis = scene.analysis();
  const auto list = [&](std::string_view key, const auto& items, const auto& spell) {
    out.print(" \"{}\": [", key);
    for (std::size_t i = 0; i < items.size(); ++i)
      out.print("{}{}", i == 0 ? "" : ", ", spell(items[i]));
    out.print("],\n");
  };
  if (analysis.has_cut_sites)
    list("cut_sites", analysis.cut_sites, [](std::uint32_t site) { return site; });
  if (const std::optional<Loss>& loss = analysis.worst_loss) {
    out.print(R"( "worst_loss": {{"site": {}, "sites": {})", loss->site, loss->sites);
    if (scene.siting().share || !scene.siting().weights.empty())
      out.print(", \"weight\": {}", number_or_null(loss->weight));
    out.print("}},\n");
  }
  if (scene.siting().survive > 0)
    list("spare_links", analysis.spare_links,
         [](Link link) { return fmt::format("[{}, {}]", link.from, link.to); });
  if (!analysis.covered_share) return;
  if (scene.cover != nullptr) list("gains", analysis.gains, number_or_null);
  list("loads", analysis.loads, number_or_null);
  list("uncovered", scene.uncovered,
       [](Point place) { return fmt::format("[{}, {}]", place.x, place.y); });
}

void write_layout(Sink& out, const Scene& scene) {
  RowWriter rows(out);
  rows.text(" \"centers\": [");
  for (std::size_t i = 0; i < scene.centers.size(); ++i) {
    if (i > 0) rows.text(",");
    rows.text("\n  [").number(scene.centers[i].x).text(", ").number(scene.centers[i].y).text("]");
  }
  rows.text("],\n \"links\": [");
  for (std::size_t i = 0; i < scene.links.size(); ++i) {
    if (i > 0) rows.text(",");
    if (i % 8 == 0) rows.text("\n ");
    rows.text(" [").index(scene.links[i].from).text(", ").index(scene.links[i].to).text("]");
  }
  rows.text("]").finish();
}

}  // namespace

std::string json_record(const Sites& sites, std::size_t site) {
  const std::vector<std::string> cells = sites.records.cells(site);
  std::string text;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].empty()) continue;
    text += fmt::format(R"(, "{}": {})", json_escaped(sites.records.columns()[i]),
                        i == 0 ? cells[i] : text_or_null(cells[i]));
  }
  return text;
}

void write_json_summary(Sink& out, const Scene& scene) {
  const Cover* cover = scene.cover;
  out.print("\"version\": {}, ", answer_version);
  if (cover != nullptr) out.print(R"("method": "{}", )", method_info(cover->method).name);
  out.print(R"("k": {}, "link_ratio": {}, "crs": "{}",)", scene.centers.size(), scene.link_ratio,
            scene.ground != nullptr ? "lonlat" : "planar");
  out.print("\n \"system\": {}, \"unit\": {},", text_or_null(scene.system()),
            text_or_null(scene.ground != nullptr ? "m" : scene.labels.unit));
  if (scene.ground != nullptr)
    out.print(R"( "sides": "{}", "tolerance": {},)", scene.sides(), scene.ground->tolerance());
  out.print(" \"area\": {},\n \"radius\": {}",
            scene.ground != nullptr ? scene.ground->area() : scene.plane.area(),
            number_or_null(scene.radius));
  if (const Sites* sites = scene.sites) {
    out.print(R"(, "existing": {}, "gateways": {}, "networks": {}, "unused": )", sites->existing,
              sites->gateways, sites->networks);
    write_indices(out, sites->unused_indices);
  }
  for (const Datum& term : terms_of(scene)) out.print("{}", term.as_json());
  if (const Analysis& analysis = scene.analysis(); analysis.covered_share) {
    out.print(",\n \"covered_weight\": {}, \"total_weight\": {}, \"covered_share\": {}",
              number_or_null(analysis.covered_weight), number_or_null(analysis.total_weight),
              number_or_null(*analysis.covered_share));
  }
  if (cover == nullptr) return;
  out.print(R"(, "lower_bound": {}, "ratio": {})", cover->lower_bound,
            number_or_null(cover->ratio()));
  if (!cover->bound.empty()) out.print(R"(, "bound": "{}")", json_escaped(cover->bound));
  if (cover->min_disks) out.print(", \"min_disks\": {}", *cover->min_disks);
  if (cover->share_bound) out.print(", \"share_bound\": {}", *cover->share_bound);
  out.print(R"(, "optimal": {}, "cut_short": {})", cover->optimal(), cover->cut_short);
}

void write_json(Sink& out, const Scene& scene) {
  out.print("{{");
  write_json_summary(out, scene);
  out.print(",\n");
  if (!scene.labels.inputs.empty()) write_inputs(out, scene.labels.inputs);
  if (scene.sites != nullptr && !scene.sites->records.columns().empty()) write_records(out, scene);
  if (scene.sites != nullptr) {
    out.print(" \"names\": [");
    for (std::size_t i = 0; i < scene.centers.size(); ++i)
      out.print("{}{}", i == 0 ? "" : ", ", text_or_null(scene.name(i)));
    out.print("],\n");
  }
  if (const auto& hops = scene.hops(); !hops.empty()) {
    out.print(" \"hops\": [");
    for (std::size_t i = 0; i < hops.size(); ++i)
      out.print("{}{}", i == 0 ? "" : ", ",
                hops[i] == no_gateway ? "null" : std::to_string(hops[i]));
    out.print("],\n");
  }
  write_analysis(out, scene);
  if (scene.cover != nullptr) {
    out.print(" \"seed\": {}, \"effort\": {},\n", scene.cover->seed, scene.cover->effort);
    write_layout(out, scene);
    if (scene.cover->problem != 0) {
      out.print(",\n \"certificate\": ");
      write_certificate(out, scene);
    }
  } else {
    write_findings(out, scene, *scene.verdict);
  }
  out.print("}}\n");
}

}  // namespace cdcp::io
