#include "io/write/picture_labels.hpp"

#include <algorithm>

#include "geometry/vec.hpp"
#include "io/write/picture_findings.hpp"

namespace cdcp::io::svg {

Labeller::Labeller(Sink& out, Box map, std::span<const Point> marks) : out_(out), map_(map) {
  for (const Point mark : marks) taken_.push_back(detail::grown({mark, mark}, 4));
}

void Labeller::label(Point mark, std::string_view words, bool is_bold, std::string_view hops) {
  const auto letters =
      std::count_if(words.begin(), words.end(), [](char c) { return (c & 0xC0) != 0x80; }) +
      (hops.empty() ? 0 : std::ssize(hops) + 1);
  const Point half = {3.4 * static_cast<double>(letters), 5.5};
  for (const Point way :
       {Point{1, -1}, {-1, -1}, {1, 1}, {-1, 1}, {1.2, 0}, {-1.2, 0}, {0, -1.3}, {0, 1.3}}) {
    const Point middle = mark + Point{way.x * (half.x + 5), way.y * (half.y + 5)};
    const Box box = {middle - half, middle + half};
    const auto meets = [&](const Box& other) { return detail::overlap(box, other); };
    if (!detail::overlap(map_, {box.min, box.min}) || !detail::overlap(map_, {box.max, box.max}) ||
        std::any_of(taken_.begin(), taken_.end(), meets))
      continue;
    taken_.push_back(box);
    // A pale ground keeps it legible over streets and links.
    out_.print(
        R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="11" rx="3" fill="#fff" fill-opacity="0.7"/>)",
        box.min.x, box.min.y, 2 * half.x);
    return out_.print(
        R"(<text x="{:.2f}" y="{:.2f}" font-size="11" fill="{}" text-anchor="middle"{}>{}{}</text>)"
        "\n",
        middle.x, middle.y + 4, ink, is_bold ? R"( font-weight="bold")" : "", words,
        hops.empty()
            ? ""
            : fmt::format(R"(<tspan fill="{}" font-weight="normal">·{}</tspan>)", hops_ink, hops));
  }
}

}  // namespace cdcp::io::svg
