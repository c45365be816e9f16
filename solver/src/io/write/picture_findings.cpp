#include "io/write/picture_findings.hpp"

#include <algorithm>
#include <cmath>

#include "io/write/findings.hpp"

namespace cdcp::io::svg {

void draw_served(Sink& out, std::span<const Point> centers, double radius, std::size_t times,
                 Box map) {
  constexpr double step = 0.5;
  Ring sorted(centers.begin(), centers.end());
  std::sort(sorted.begin(), sorted.end(), [](Point a, Point b) { return a.y < b.y; });
  std::vector<std::pair<double, int>> ends;
  auto first = sorted.begin();
  out.print("<path d=\"M0 0");
  for (int row = 0; map.min.y + row * step < map.max.y; ++row) {
    const double y = map.min.y + row * step;
    while (first != sorted.end() && first->y <= y - radius) ++first;
    ends.clear();
    for (auto disk = first; disk != sorted.end() && disk->y < y + radius; ++disk) {
      const double half = std::sqrt(std::max(0.0, radius * radius - (disk->y - y) * (disk->y - y)));
      ends.insert(ends.end(), {{disk->x - half, -1}, {disk->x + half, 1}});
    }
    std::sort(ends.begin(), ends.end());
    std::size_t depth = 0;
    for (const auto& [x, side] : ends) {
      if (side < 0 && ++depth == times) out.print("M{:.1f} {:.2f}v{}", x, y - step / 2, step);
      if (side > 0 && depth-- == times) out.print("H{:.1f}v-{}z", x, step);
    }
  }
  out.print("\"/>\n");
}

void mark_cut_site(Sink& out, Point at, double dot) {
  const double reach = dot + 2.5;
  out.print(
      R"(<path d="M{0:.2f} {1:.2f}a{2:.2f} {2:.2f} 0 1 0 0.01 0z" fill="none" stroke="#e8590c" stroke-width="1.3"/>)"
      "\n",
      at.x, at.y - reach, reach);
}

void mark_out_of_reach(Sink& out, Point at) {
  out.print(
      "<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"8\" fill=\"none\" stroke=\"{}\" "
      "stroke-width=\"1.5\"/>\n",
      at.x, at.y, red);
}

bool is_partial(const Scene& scene) { return scene.analysis().covered_share.value_or(1) < 1; }

bool shows_cut_sites(const Scene& scene) {
  return !scene.analysis().cut_sites.empty() && scene.centers.size() <= 1000 &&
         !scene.labels.shows_reach;
}

bool shows_hops(const Scene& scene) {
  const std::vector<std::uint32_t>& hops = scene.hops();
  return hops.size() == scene.centers.size() && hops.size() <= most_labels &&
         !scene.labels.shows_reach && std::any_of(hops.begin(), hops.end(), [](std::uint32_t n) {
           return n > 0 && n != no_gateway;
         });
}

bool has_findings_key(const Scene& scene) {
  return !scene.labels.shows_reach &&
         (shows_cut_sites(scene) || shows_hops(scene) || !scene.analysis().spare_links.empty());
}

void draw_findings_key(Sink& out, const Scene& scene, double y) {
  Point at = {margin + 7, y - 4};
  if (shows_hops(scene)) {
    out.print(
        "<text x=\"{:.1f}\" y=\"{:.1f}\" font-size=\"11\" fill=\"{}\" "
        "text-anchor=\"middle\">·n</text>\n",
        at.x, y, hops_ink);
    at.x = explain_mark(out, {at.x, y}, "hops to a gateway");
  }
  if (!scene.analysis().spare_links.empty()) {
    out.print("<path d=\"M{:.1f} {:.1f}h15\" {}/>\n", at.x - 8, at.y, spare_link_style);
    at.x = explain_mark(out, {at.x, y}, "spare link");
  }
  if (shows_cut_sites(scene)) {
    mark_cut_site(out, at, 3.5);
    explain_mark(out, {at.x, y}, "cut site: " + shortened(worst_loss(scene, true), 75));
  }
}

bool has_plot(const Scene& scene) {
  return scene.cover != nullptr && !scene.labels.shows_reach &&
         !running_shares(scene.analysis()).empty();
}

void draw_plot(Sink& out, const Scene& scene, double top) {
  const std::vector<double> shares = running_shares(scene.analysis());
  const std::size_t count = shares.size() - 1;
  const Box frame = {{margin + 44, top + 30}, {page_width - margin - 56, top + plot_height - 30}};
  const auto at = [&](std::size_t built, double share) {
    return Point{frame.min.x + (frame.max.x - frame.min.x) * static_cast<double>(built) /
                                   static_cast<double>(count),
                 frame.max.y - (frame.max.y - frame.min.y) * share};
  };
  const auto write = [&](Point place, std::string_view anchor, std::string_view words) {
    out.print(
        "<text x=\"{:.1f}\" y=\"{:.1f}\" font-size=\"11\" fill=\"{}\" "
        "text-anchor=\"{}\">{}</text>\n",
        place.x, place.y, faint_ink, anchor, words);
  };
  explain_mark(out, {margin - 12, top + 16}, "Share covered, by the number of new sites built");
  for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
    const Point left = at(0, share);
    out.print("<path d=\"M{:.1f} {:.1f}H{:.1f}\" stroke=\"#dee2e6\"/>\n", left.x, left.y,
              frame.max.x);
    write({left.x - 8, left.y + 4}, "end", percent(share));
  }
  std::size_t tick = 1;
  for (int i = 0; count / tick > 15; ++i) tick = i % 3 == 1 ? tick * 5 / 2 : tick * 2;
  for (std::size_t built = 0; built <= count; built += tick)
    write({at(built, 0).x, frame.max.y + 16}, "middle", std::to_string(built));
  out.print(R"(<path fill="none" stroke="{}" stroke-width="1.8" d=")", blue);
  const std::size_t stride = count / 1000 + 1;
  for (std::size_t built = 0; built < count + stride; built += stride) {
    const Point point = at(std::min(built, count), shares[std::min(built, count)]);
    out.print("{}{:.1f} {:.1f}", built == 0 ? 'M' : 'L', point.x, point.y);
  }
  out.print("\"/>\n");
  for (std::size_t built = 0; built <= count && count <= 80; ++built) {
    const Point point = at(built, shares[built]);
    out.print("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"2.5\" fill=\"{}\"/>\n", point.x, point.y,
              blue);
  }
  write({frame.max.x + 8, at(count, shares.back()).y + 4}, "start", percent(shares.back()));
}

}  // namespace cdcp::io::svg
