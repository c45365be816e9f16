// The summary for a terminal. Lengths are rounded, and coordinates are not.
#include <algorithm>

#include "cdcp/lonlat.hpp"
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

void write_siting(Sink& out, const Sites& sites) {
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
  out.print(", which no link reaches\n");
}

void write_site_rows(Sink& out, const Scene& scene, const std::vector<std::uint32_t>& parent) {
  for (std::size_t i = 0; i < scene.centers.size(); ++i) {
    const std::string_view status = word_for(scene.sites->status(i));
    const std::string row = scene.sites->records.title(i);
    const std::string name =
        printable(scene.name(i)) + (row.empty() || scene.name(i).empty() ? row : " (" + row + ")");
    out.print("{:>7}  {:<23}  {:<23}  {:<9}  {}\n", i, scene.centers[i].x, scene.centers[i].y,
              parent[i] == i ? "" : std::to_string(parent[i]),
              name.empty() ? std::string(status) : fmt::format("{:<8}  {}", status, name));
  }
}

void write_answer(Sink& out, const Scene& scene, const Cover& cover) {
  out.print("method       {}{}\n", method_info(cover.method).name,
            cover.cut_short ? ", cut short" : "");
  out.print("disks        {}", center_counts(scene));
  if (cover.min_disks)
    out.print(" (no layout has fewer than {}{})", *cover.min_disks,
              cover.existing + cover.unused.size() > 0 ? " new" : "");
  out.print("\nradius       {}{}\n", rounded_up(cover.radius), scene.unit());
  if (scene.sites != nullptr) write_siting(out, *scene.sites);
  if (cover.link_ratio != 1) out.print("link ratio   {}\n", cover.link_ratio);
  out.print("lower bound  {}{} (the radius is at most {} times the optimum)\n",
            rounded(cover.lower_bound), scene.unit(), shown_ratio(cover));
  if (!cover.bound.empty()) out.print("proven by    {}\n", printable(cover.bound));
  const bool planar = scene.ground == nullptr;
  out.print("\n{:>7}  {:<23}  {:<23}  linked to{}\n", "center", planar ? "x" : "longitude",
            planar ? "y" : "latitude", scene.sites != nullptr ? "  status    name" : "");
  const std::vector<std::uint32_t> parent = parents(scene);
  if (scene.sites != nullptr) return write_site_rows(out, scene, parent);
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
  if (scene.sites != nullptr) write_siting(out, *scene.sites);
  if (scene.link_ratio != 1) out.print("link ratio   {}\n", scene.link_ratio);
  out.print("needs radius {}{}\n", rounded_up(verdict.needed_radius), unit);
  out.print("worst gap    {}{} from the nearest center, at ({:.12g}, {:.12g})\n",
            rounded_up(verdict.cover_radius), unit, verdict.worst_gap.x, verdict.worst_gap.y);
  out.print("longest link {}{}\n", rounded_up(verdict.longest_link), unit);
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
    out.print("farthest out {}, by {}{}\n",
              row.empty() ? fmt::format("center {}", farthest.second) : row,
              rounded(farthest.first), unit);
  }
  out.print("{:<12} {} at radius {}{}\n", verdict.ok() ? "passed" : "FAILED", outcome(verdict),
            rounded_up(verdict.radius), unit);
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
