#include "io/write/page.hpp"
#include "io/write/findings.hpp"
#include "io/write/picture_findings.hpp"

#include <algorithm>
#include <cmath>

namespace cdcp::io::svg {
namespace {

void write_words(Sink& out, Point at, std::string_view words) {
  out.print("<text x=\"{:.1f}\" y=\"{:.1f}\" fill=\"{}\">{}</text>\n", at.x, at.y, faint_ink,
            words);
}

// The longest bar of 1, 2 or 5 times a power of ten that fits.
void draw_scale(Sink& out, const Scene& scene, double y, double scale) {
  const double room = 120 / scale;
  const double power = std::pow(10, std::floor(std::log10(room)));
  const double length = power * (room >= 5 * power ? 5 : room >= 2 * power ? 2 : 1);
  const bool km = scene.ground != nullptr && length >= 1000;
  out.print("<path d=\"M{} {}v5h{:.2f}v-5\" fill=\"none\" stroke=\"{}\"/>\n", margin, y - 6,
            length * scale, faint_ink);
  write_words(
      out, {margin + length * scale + 8, y},
      fmt::format("{:g}{}", km ? length / 1000 : length, km ? std::string(" km") : scene.unit()));
}

void draw_key(Sink& out, const Scene& scene, double y) {
  Point at = {230, y - 4};
  const auto explain = [&](std::string_view words) { at.x = explain_mark(out, {at.x, y}, words); };
  const auto swatch = [&](std::string_view colour) {
    out.print("<circle cx=\"{:.1f}\" cy=\"{}\" r=\"6\" fill=\"{}\"/>\n", at.x, at.y, colour);
  };
  if (scene.verdict != nullptr) {
    mark_gap(out, at, *scene.verdict);
    explain("worst gap");
  }
  if (is_partial(scene) || (scene.verdict != nullptr && !scene.verdict->covered)) {
    swatch(scene.plane.kind() == Region::Kind::area ? gap_red : red);
    explain(scene.labels.shows_reach ? "out of reach" : "uncovered");
  }
  if (scene.verdict == nullptr) return;
  const Verdict& verdict = *scene.verdict;
  if (verdict.group_count > 1 && is_split(verdict)) {
    swatch(cut_off_colours[0]);
    explain("cut off");
    out.print("<path d=\"M{:.1f} {}h17\" {}/>\n", at.x - 10, at.y, broken_link_style());
    explain("link too long");
  }
  if (!verdict.inside) {
    mark_outside(out, at);
    explain("outside");
  }
}

}  // namespace

std::string shortened(std::string_view text, std::size_t most) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    if ((text[i] & 0xC0) != 0x80 && most-- == 0) return xml_escaped(text.substr(0, i)) + "…";
  }
  return xml_escaped(text);
}

double explain_mark(Sink& out, Point at, std::string_view words) {
  constexpr double letter_width = 6.8;
  write_words(out, {at.x + 12, at.y}, words);
  return at.x + 38 + letter_width * static_cast<double>(words.size());
}

std::string broken_link_style() {
  return fmt::format(R"(stroke="{}" stroke-width="1.3" stroke-dasharray="3 4")", red);
}

void mark_outside(Sink& out, Point at) {
  out.print(
      "<path d=\"M{:.2f} {:.2f}h12v12h-12z\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.5\"/>\n",
      at.x - 6, at.y - 6, red);
}

void mark_gap(Sink& out, Point at, const Verdict& verdict) {
  out.print("<path d=\"M{:.2f} {:.2f}l10 10m0-10l-10 10\" stroke=\"{}\" stroke-width=\"2.5\"/>\n",
            at.x - 5, at.y - 5, verdict.covered ? ink : red);
}

void begin_page(Sink& out, const Scene& scene, double height) {
  const std::string title =
      scene.labels.title.empty() ? "Connected disk cover" : shortened(scene.labels.title, 60);
  out.print(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" )"
      R"(viewBox="0 0 {0} {1}" font-family="Helvetica, Arial, sans-serif" font-size="13" )"
      R"(stroke-linejoin="round" stroke-linecap="round">)"
      "\n<title>{2}</title>\n<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n"
      "<text x=\"{3}\" y=\"33\" font-size=\"19\" font-weight=\"bold\" fill=\"{4}\">{2}</text>\n",
      page_width, height, title, margin, ink);
  std::string line = fmt::format("{} of radius {}{}", counted(scene.centers.size(), "disk"),
                                 rounded_up(scene.radius), scene.unit());
  if (scene.sites != nullptr && scene.sites->existing > 0)
    line += fmt::format(", {} new", scene.centers.size() - scene.sites->existing);
  if (scene.sites != nullptr && scene.sites->networks > 1)
    line += fmt::format(", {} networks", scene.sites->networks);
  if (scene.link_ratio != 1) line += fmt::format(", link ratio {}", scene.link_ratio);
  if (scene.siting().backup > 0) line += fmt::format(", backup {}", scene.siting().backup);
  if (scene.cover != nullptr && scene.siting().survive > 0) line += ", survives a failure";
  if (const auto hops = scene.siting().max_hops; hops && scene.cover != nullptr)
    line += ", within " + counted(*hops, "hop");
  if (is_partial(scene) || (scene.cover != nullptr && scene.cover->share_bound))
    line += fmt::format(" · covers {}", percent(scene.analysis().covered_share.value_or(0)));
  if (scene.cover != nullptr) {
    line += " · " + how_good(*scene.cover);
  } else {
    line += fmt::format(" · {} · needs {}{}", outcome(*scene.verdict),
                        rounded_up(scene.verdict->needed_radius), scene.unit());
  }
  if (scene.labels.shows_reach) {
    line = fmt::format("{} is in reach of disks of radius {}{}",
                       percent(scene.analysis().covered_share.value_or(0)),
                       rounded_up(scene.radius), scene.unit());
  }
  // A long line is set smaller, so that it stays on the page.
  const double size = std::min(13.0, 13 * 112 / static_cast<double>(line.size()));
  out.print("<text x=\"{:.1f}\" y=\"54.0\" fill=\"{}\"{}>{}</text>\n", margin, faint_ink,
            size < 13 ? fmt::format(" font-size=\"{:.1f}\"", size) : "", line);
}

void end_page(Sink& out, const Scene& scene, double height, double scale) {
  const double y = height - 20;
  draw_scale(out, scene, y, scale);
  draw_key(out, scene, y);
  out.print("</svg>\n");
}

}  // namespace cdcp::io::svg
