// The summary for a terminal. Lengths are rounded, and coordinates are not.
#include <algorithm>
#include <array>
#include <cmath>

#include "cdcp/lonlat.hpp"
#include "io/write/findings.hpp"
#include "io/write/row_writer.hpp"
#include "io/write/writers.hpp"

namespace cdcp::io {
namespace {

constexpr std::size_t longest_list = 20;

void write_region(Sink& out, const Scene& scene) {
  const std::vector<Polygon>& parts = scene.plane.parts();
  std::size_t holes = 0;
  for (const Polygon& part : parts) holes += part.holes.size();
  out.print("region       ");
  if (!scene.labels.title.empty()) out.print("{}: ", printable(scene.labels.title));
  if (const Region::Kind kind = scene.plane.kind(); kind != Region::Kind::area) {
    return out.print("{}\n", counted(parts.size(), kind == Region::Kind::lines ? "line" : "point"));
  }
  out.print("{}", scene.plane.is_convex() ? "convex" : "not convex");
  if (parts.size() > 1) out.print(", {}", counted(parts.size(), "part"));
  if (holes > 0) out.print(", {}", counted(holes, "hole"));
  if (scene.ground == nullptr) return out.print(", area {:.9g}\n", scene.plane.area());
  const double area = scene.ground->area();
  out.print(", area {} {}\n", rounded(area < 1e6 ? area : area / 1e6), area < 1e6 ? "m²" : "km²");
}

void write_system(Sink& out, const Scene& scene) {
  if (scene.system().empty()) return;
  out.print("system       {}", scene.system());
  if (scene.ground != nullptr) out.print(", with {} sides", scene.sides());
  out.print("\n");
}

// "9: 2 gateways, 3 existing, 4 new"
std::string center_counts(const Scene& scene) {
  const Sites* sites = scene.sites;
  const std::size_t count = scene.centers.size();
  if (sites == nullptr || sites->existing + sites->unused.size() == 0) return std::to_string(count);
  return fmt::format("{}: {}{} existing, {} new", count,
                     sites->gateways > 0 ? counted(sites->gateways, "gateway") + ", " : "",
                     sites->existing - sites->gateways, count - sites->existing);
}

void write_siting(Sink& out, const Sites& sites, const Siting& siting) {
  out.print("networks     {}\n", sites.networks);
  if (sites.unused.empty()) return;
  out.print("left out    ");
  if (sites.records.title(sites.names.size()).empty())
    out.print(" existing site{}", sites.unused.size() == 1 ? "" : "s");
  for (std::size_t i = 0; i < std::min(sites.unused.size(), longest_list); ++i) {
    const std::string row = sites.records.title(sites.names.size() + i);
    out.print("{} {}", i == 0 ? "" : ",",
              row.empty() ? std::to_string(sites.unused_indices[i]) : row);
    if (!sites.unused[i].name.empty()) out.print(" ({})", printable(sites.unused[i].name));
  }
  if (sites.unused.size() > longest_list)
    out.print(" and {} more", sites.unused.size() - longest_list);
  out.print(", which no link reaches{}\n",
            siting.survive > 0 || siting.max_hops ? " as the options ask" : "");
}

void write_share(Sink& out, const Scene& scene) {
  const Analysis& analysis = scene.analysis();
  if (!analysis.covered_share) return;
  const Region::Kind kind = scene.plane.kind();
  const bool is_weighted = !scene.siting().weights.empty();
  out.print("covered      {}", percent(*analysis.covered_share));
  if (is_weighted || kind == Region::Kind::points) {
    out.print(": {} of {} {}", shown_weight(analysis.covered_weight),
              shown_weight(analysis.total_weight),
              !is_weighted                  ? "points"
              : scene.labels.weight.empty() ? "by weight"
                                            : "by " + printable(scene.labels.weight));
  } else {
    out.print(" of the {}", kind == Region::Kind::lines ? "length" : "area");
  }
  if (scene.cover != nullptr && scene.cover->share_bound) {
    out.print(" ({})", how_good(*scene.cover));
  } else if (const std::optional<double> share = scene.siting().share) {
    out.print(" ({} is asked for)", percent(*share));
  }
  out.print("\n");
}

void write_weakness(Sink& out, const Scene& scene) {
  const Analysis& analysis = scene.analysis();
  const Siting& siting = scene.siting();
  if (siting.backup > 0)
    out.print("backup       a place counts as covered by {} sites\n", siting.backup + 1);
  std::optional<std::uint32_t> most;
  for (const std::uint32_t hops : scene.hops()) {
    if (hops != no_gateway) most = std::max(most.value_or(0), hops);
  }
  if (most > 0U) out.print("hops         up to {} to a gateway\n", *most);
  if (!analysis.has_cut_sites) return;
  if (const std::string loss = worst_loss(scene); !loss.empty()) {
    out.print("weakest      {} ({} in all)\n", loss,
              counted(analysis.cut_sites.size(), "cut site"));
  } else if (scene.centers.size() > 1) {
    out.print("weakest      losing any one site cuts off no other{}\n",
              analysis.spare_links.empty()
                  ? ""
                  : fmt::format(", with {}", counted(analysis.spare_links.size(), "spare link")));
  }
}

void write_bounds(Sink& out, const Scene& scene, const Cover& cover) {
  if (!cover.share_bound) {
    const bool is_least = cover.radius <= cover.lower_bound * (1 + 1e-6);
    out.print(
        "lower bound  {}{} (the radius is {})\n", rounded(cover.lower_bound), scene.unit(),
        is_least ? "optimal" : fmt::format("at most {} times the optimum", shown_ratio(cover)));
  }
  const std::string& first = cover.share_bound ? cover.share_argument : cover.bound;
  if (first.empty()) return;
  out.print("proven by    {}", printable(first));
  if (cover.min_disks && !cover.count_bound.empty() && cover.count_bound != first)
    out.print(", and the count by {}", printable(cover.count_bound));
  if (first == "branching" || cover.count_bound == "branching")
    out.print("; branching rests on the search of the exact method, and has no certificate");
  out.print("\n");
}

// Each after two blanks. Without a center they are the titles.
std::string figure_cells(const SiteFigures& figures, std::optional<std::size_t> center) {
  std::string cells;
  for (const std::string_view column : figures.columns()) {
    std::string cell(column == "link_length" ? "length" : column == "cut_site" ? "cut" : column);
    const std::size_t width = column == "hops" || column == "cut_site" ? cell.size()
                              : column == "share"                      ? 6
                                                                       : 9;
    if (center) {
      const double value = figures.value(column, *center).value_or(NAN);
      cell = std::isnan(value)      ? ""
             : column == "share"    ? percent(value)
             : column != "cut_site" ? shown_weight(value)
             : value > 0            ? "yes"
                                    : "";
    }
    cells += fmt::format("  {:>{}}", cell, width);
  }
  return cells;
}

void write_site_rows(Sink& out, const Scene& scene, const SiteFigures& figures) {
  const std::vector<std::uint32_t>& parent = figures.parents();
  for (std::size_t i = 0; i < scene.centers.size(); ++i) {
    std::string line =
        fmt::format("{:>7}  {:<23}  {:<23}  {:<9}{}", i, scene.centers[i].x, scene.centers[i].y,
                    parent[i] == i ? "" : std::to_string(parent[i]), figure_cells(figures, i));
    if (scene.sites != nullptr) {
      const std::string row = scene.sites->records.title(i);
      line +=
          fmt::format("  {:<8}  {}{}", word_for(scene.sites->status(i)), printable(scene.name(i)),
                      row.empty() || scene.name(i).empty() ? row : " (" + row + ")");
    }
    out.print("{}\n", std::string_view(line).substr(0, line.find_last_not_of(' ') + 1));
  }
}

void write_answer(Sink& out, const Scene& scene, const Cover& cover) {
  out.print("method       {}{}\n", method_info(cover.method).name,
            cover.cut_short ? ", cut short" : "");
  out.print("disks        {}", center_counts(scene));
  if (cover.min_disks) out.print(" ({})", how_good(cover));
  out.print("\nradius       {}{}\n", rounded_up(cover.radius), scene.unit());
  write_share(out, scene);
  if (scene.sites != nullptr) write_siting(out, *scene.sites, cover.siting);
  if (cover.link_ratio != 1) out.print("link ratio   {}\n", cover.link_ratio);
  write_bounds(out, scene, cover);
  write_weakness(out, scene);
  const bool planar = scene.ground == nullptr;
  const SiteFigures figures(scene);
  out.print("\n{:>7}  {:<23}  {:<23}  linked to{}{}\n", "center", planar ? "x" : "longitude",
            planar ? "y" : "latitude", figure_cells(figures, std::nullopt),
            scene.sites != nullptr ? "  status    name" : "");
  if (!figures.columns().empty()) return write_site_rows(out, scene, figures);
  const std::vector<std::uint32_t>& parent = figures.parents();
  RowWriter rows(out);
  for (std::size_t i = 0; i < cover.centers.size(); ++i) {
    rows.index(i, 7).text("  ").number(cover.centers[i].x, 23).text("  ");
    rows.number(cover.centers[i].y, parent[i] == i ? 0 : 23);
    if (parent[i] != i) rows.text("  ").index(parent[i]);
    rows.text("\n");
  }
  rows.finish();
}

void write_members(Sink& out, const Scene& scene, const std::vector<std::uint32_t>& members) {
  for (std::size_t i = 0; i < std::min(members.size(), longest_list); ++i) {
    const std::string row = scene.row_title(members[i]);
    out.print("{}{}",
              i > 0                 ? ", "
              : !row.empty()        ? ""
              : members.size() == 1 ? "center "
                                    : "centers ",
              row.empty() ? std::to_string(members[i]) : row);
    if (!scene.name(members[i]).empty()) out.print(" ({})", printable(scene.name(members[i])));
  }
  if (members.size() > longest_list) out.print(" and {} more", members.size() - longest_list);
  out.print("\n");
}

void describe_findings(Sink& out, const Scene& scene, const Verdict& verdict) {
  const std::string unit = scene.unit();
  out.print("centers      {}\n", center_counts(scene));
  if (scene.sites != nullptr) write_siting(out, *scene.sites, verdict.siting);
  if (scene.link_ratio != 1) out.print("link ratio   {}\n", scene.link_ratio);
  const auto length = [&](double value) {
    return rounded_up(value) + (std::isinf(value) ? "" : unit);
  };
  constexpr std::array ranks = {"nearest", "second nearest", "third nearest"};
  const Siting& siting = verdict.siting;
  out.print("needs radius {}\n", length(verdict.needed_radius));
  out.print("worst gap    {} from the {} center{}, at ({:.12g}, {:.12g})\n",
            length(verdict.cover_radius), ranks.at(siting.backup),
            siting.share.value_or(1) < 1 ? " within the share" : "", verdict.worst_gap.x,
            verdict.worst_gap.y);
  out.print("longest link {}\n", length(verdict.longest_link));
  write_share(out, scene);
  write_weakness(out, scene);
  if (!verdict.survives && !verdict.analysis.cut_sites.empty()) {
    out.print("cut sites    ");
    write_members(out, scene, verdict.analysis.cut_sites);
  }
  std::vector<std::uint32_t> far;
  for (std::uint32_t i = 0; i < verdict.hops.size() && !verdict.within_hops; ++i) {
    if (verdict.hops[i] > siting.max_hops) far.push_back(i);
  }
  if (!far.empty()) {
    out.print("too far      past {}: ", counted(siting.max_hops.value_or(0), "hop"));
    write_members(out, scene, far);
  }
  const std::vector<std::vector<std::uint32_t>> groups = cut_off_groups(verdict);
  for (std::size_t i = 0; i < std::min(groups.size(), longest_list); ++i) {
    out.print("cut off      ");
    write_members(out, scene, groups[i]);
  }
  if (groups.size() > longest_list) {
    out.print("cut off      {}\n", counted(groups.size() - longest_list, "more group"));
  }
  if (!verdict.outside.empty()) {
    out.print("outside      ");
    write_members(out, scene, verdict.outside);
    std::pair<double, std::uint32_t> farthest = {0, verdict.outside[0]};
    for (std::size_t i = 0; i < verdict.outside.size(); ++i) {
      farthest = std::max(farthest, {scene.outside_by(i), verdict.outside[i]});
    }
    const std::string row = scene.row_title(farthest.second);
    const std::string title = row.empty() ? fmt::format("center {}", farthest.second) : row;
    if (farthest.first > 0) {
      out.print("farthest out {}, by {}{}\n", title, rounded(farthest.first), unit);
    } else {
      out.print("used twice   the allowed point of {}\n", title);
    }
  }
  if (const ProofCheck& proofs = verdict.proofs; proofs.status == ProofCheck::Status::holds) {
    out.print("bounds       hold, by the answer's certificate\n");
  } else if (!proofs.reason.empty()) {
    out.print("bounds       {}: {}\n",
              proofs.status == ProofCheck::Status::fails ? "FALSE" : "not checked",
              printable(proofs.reason));
  }
  out.print("{:<12} {} at radius {}\n", verdict.ok() ? "passed" : "FAILED", outcome(verdict),
            length(verdict.radius));
}

}  // namespace

void write_text(Sink& out, const Scene& scene) {
  write_region(out, scene);
  write_system(out, scene);
  if (scene.cover != nullptr) {
    write_answer(out, scene, *scene.cover);
  } else {
    describe_findings(out, scene, *scene.verdict);
  }
}

}  // namespace cdcp::io
