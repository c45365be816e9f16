#include "io/write/picture_siting.hpp"

namespace cdcp::io::svg {

void mark_site(Sink& out, Point at, SiteStatus status) {
  if (status == SiteStatus::added) {
    out.print("<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"3.5\" fill=\"{}\"/>\n", at.x, at.y, blue);
  } else if (status == SiteStatus::gateway) {
    out.print("<path d=\"M{:.2f} {:.2f}l7 12h-14z\" fill=\"#9c36b5\" stroke=\"#fff\"/>\n", at.x,
              at.y - 7.5);
  } else {
    const bool used = status == SiteStatus::existing;
    out.print("<path d=\"M{:.2f} {:.2f}h9v9h-9z\" fill=\"{}\" stroke=\"{}\"/>\n", at.x - 4.5,
              at.y - 4.5, used ? ink : "#fff", used ? "#fff" : ink);
  }
}

void draw_siting_key(Sink& out, const Scene& scene, double y) {
  const Sites& sites = *scene.sites;
  Point at = {margin + 7, y - 4};
  const auto explain = [&](std::string_view words) { at.x = explain_mark(out, {at.x, y}, words); };
  const auto site = [&](bool is_shown, SiteStatus status, std::string_view words) {
    if (!is_shown) return;
    mark_site(out, at, status);
    explain(words);
  };
  const auto ground = [&](bool is_shown, std::string_view style, std::string_view words) {
    if (!is_shown) return;
    out.print("<path d=\"M{:.2f} {:.2f}h12v12h-12z\" {}/>\n", at.x - 6, at.y - 6, style);
    explain(words);
  };
  site(scene.centers.size() > sites.existing && !scene.labels.shows_reach, SiteStatus::added,
       "new site");
  site(sites.existing > sites.gateways, SiteStatus::existing, "existing site");
  site(sites.gateways > 0, SiteStatus::gateway, "gateway");
  site(!sites.unused.empty(), SiteStatus::unused, "left out");
  ground(*sites.allowed != Allowed{} && !sites.allowed->anywhere && !scene.labels.allows_skipped,
         allowed_style, "allowed");
  ground(!sites.avoid.empty(), avoided_style, "forbidden");
  ground(!scene.labels.skipped.empty(), skipped_style, "skipped");
}

}  // namespace cdcp::io::svg
