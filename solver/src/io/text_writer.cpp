// The summary for a terminal. Lengths are rounded, and coordinates are not.
#include <algorithm>

#include "cdcp/lonlat.hpp"
#include "io/rows.hpp"
#include "io/writers.hpp"

namespace cdcp::io {
namespace {

constexpr std::size_t longest_list = 20;

void write_region(Sink& out, const Scene& scene) {
  const std::vector<Polygon>& parts = scene.plane.parts();
  std::size_t holes = 0;
  for (const Polygon& part : parts) holes += part.holes.size();
  out.print("region       ");
  if (!scene.labels.title.empty()) out.print("{}: ", printable(scene.labels.title));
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

void write_answer(Sink& out, const Scene& scene, const Cover& cover) {
  out.print("method       {}{}\n", method_info(cover.method).name,
            cover.cut_short ? ", cut short" : "");
  out.print("disks        {}", cover.centers.size());
  if (cover.min_disks) out.print(" (no layout has fewer than {})", *cover.min_disks);
  out.print("\nradius       {}{}\n", rounded_up(cover.radius), scene.unit());
  if (cover.link_ratio != 1) out.print("link ratio   {}\n", cover.link_ratio);
  out.print("lower bound  {}{} (the radius is at most {} times the optimum)\n",
            rounded(cover.lower_bound), scene.unit(), shown_ratio(cover));
  if (!cover.bound.empty()) out.print("proven by    {}\n", printable(cover.bound));
  const bool planar = scene.ground == nullptr;
  out.print("\n{:>7}  {:<23}  {:<23}  linked to\n", "center", planar ? "x" : "longitude",
            planar ? "y" : "latitude");
  const std::vector<std::uint32_t> parent = parents(scene);
  Rows rows(out);
  for (std::size_t i = 0; i < cover.centers.size(); ++i) {
    rows.index(i, 7).text("  ").number(cover.centers[i].x, 23).text("  ");
    rows.number(cover.centers[i].y, parent[i] == i ? 0 : 23);
    if (parent[i] != i) rows.text("  ").index(parent[i]);
    rows.text("\n");
  }
  rows.finish();
}

void write_members(Sink& out, const Scene& scene, const std::vector<std::uint32_t>& members) {
  out.print("center{}", members.size() == 1 ? "" : "s");
  for (std::size_t i = 0; i < std::min(members.size(), longest_list); ++i) {
    out.print("{} {}", i == 0 ? "" : ",", members[i]);
    if (!scene.name(members[i]).empty()) out.print(" ({})", printable(scene.name(members[i])));
  }
  if (members.size() > longest_list) out.print(" and {} more", members.size() - longest_list);
  out.print("\n");
}

void write_findings(Sink& out, const Scene& scene, const Verdict& verdict) {
  const std::string unit = scene.unit();
  out.print("centers      {}\n", scene.centers.size());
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
    for (const std::uint32_t index : verdict.outside) {
      farthest = std::max(
          farthest, {distance_outside(scene.plane, scene.ground, scene.unconverted[index]), index});
    }
    out.print("farthest out center {}, by {}{}\n", farthest.second, rounded(farthest.first), unit);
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
    write_findings(out, scene, *scene.verdict);
  }
}

}  // namespace cdcp::io
