#include "io/write/findings.hpp"

#include <algorithm>
#include <cmath>

#include "lonlat/earth.hpp"

namespace cdcp::io {

std::string Datum::as_json() const {
  if (value.empty()) return {};
  return fmt::format(R"(, "{}": {})", key,
                     is_text ? fmt::format("\"{}\"", json_escaped(value)) : value);
}

std::vector<Datum> terms_of(const Scene& scene) {
  const Siting& siting = scene.siting();
  std::vector<Datum> terms;
  if (siting.need_gateways) terms.push_back({"need_gateways", "true"});
  if (siting.survive > 0) terms.push_back({"survive", std::to_string(siting.survive)});
  if (siting.backup > 0) terms.push_back({"backup", std::to_string(siting.backup)});
  if (siting.max_hops) terms.push_back({"max_hops", std::to_string(*siting.max_hops)});
  if (siting.share) terms.push_back({"share", fmt::format("{}", *siting.share)});
  if (!scene.labels.weight.empty()) terms.push_back({"weight_column", scene.labels.weight, true});
  return terms;
}

SiteFigures::SiteFigures(const Scene& scene)
    : scene_(scene), parents_(io::parents(scene)), shares_(running_shares(scene.analysis())) {
  const Analysis& analysis = scene.analysis();
  if (scene.sites != nullptr || analysis.has_cut_sites) columns_.emplace_back("link_length");
  if (scene.hops().size() == scene.centers.size() && !scene.hops().empty())
    columns_.emplace_back("hops");
  if (analysis.has_cut_sites) columns_.emplace_back("cut_site");
  if (!shares_.empty()) columns_.insert(columns_.end(), {"gain", "share"});
  if (analysis.loads.size() == scene.centers.size() && !analysis.loads.empty())
    columns_.emplace_back("load");
}

std::optional<double> SiteFigures::value(std::string_view column, std::size_t center) const {
  const Analysis& analysis = scene_.analysis();
  const auto index = static_cast<std::uint32_t>(center);
  const std::size_t first_new = scene_.centers.size() - analysis.gains.size();
  if (column == "link_length" && parents_[center] != center)
    return length_of(scene_, {index, parents_[center]});
  if (column == "hops" && scene_.hops()[center] != no_gateway) return scene_.hops()[center];
  if (column == "cut_site")
    return std::binary_search(analysis.cut_sites.begin(), analysis.cut_sites.end(), index) ? 1 : 0;
  if (column == "gain" && center >= first_new) return analysis.gains[center - first_new];
  if (column == "share" && center >= first_new) return shares_[center - first_new + 1];
  if (column == "load") return analysis.loads[center];
  return std::nullopt;
}

std::vector<Datum> SiteFigures::of(std::size_t center) const {
  std::vector<Datum> data;
  for (const std::string_view column : columns_) {
    const std::optional<double> number = value(column, center);
    data.push_back({column, !number                ? ""
                            : column != "cut_site" ? fmt::format("{}", *number)
                            : *number > 0          ? "true"
                                                   : "false"});
  }
  return data;
}

double length_of(const Scene& scene, Link link) {
  const Point a = scene.unconverted[link.from];
  const Point b = scene.unconverted[link.to];
  return scene.in_degrees ? lonlat::course(lonlat::canonical(a), lonlat::canonical(b)).length
                          : lonlat::plane_distance(a, b);
}

std::vector<double> running_shares(const Analysis& analysis) {
  if (analysis.gains.empty() || !analysis.covered_share || !(analysis.total_weight > 0)) return {};
  std::vector<double> shares(analysis.gains.size() + 1, *analysis.covered_share);
  for (std::size_t i = analysis.gains.size(); i-- > 0;) {
    shares[i] = shares[i + 1] - analysis.gains[i] / analysis.total_weight;
    if (shares[i] < 1e-12) shares[i] = 0;
  }
  return shares;
}

std::string percent(double share, bool rounds_up) {
  constexpr double blur = 1e-9;
  const double steps = rounds_up ? std::ceil(share * 1e4 - blur) : std::floor(share * 1e4 + blur);
  return fmt::format("{:g}%",
                     std::clamp(steps, 0.0, share < 1 && !rounds_up ? 9999.0 : 1e4) / 100 + 0.0);
}

std::string shown_weight(double weight) {
  return weight >= 1e5 && weight < 1e15 ? fmt::format("{:.0f}", weight)
                                        : fmt::format("{:.6g}", weight);
}

bool is_drawn_by_name(const Scene& scene, std::size_t center) {
  return !scene.name(center).empty() &&
         (scene.verdict != nullptr || (scene.sites != nullptr && center < scene.sites->existing));
}

std::string site_title(const Scene& scene, std::size_t center, bool as_drawn) {
  if (as_drawn && is_drawn_by_name(scene, center)) return printable(scene.name(center));
  std::string title = scene.row_title(center);
  if (title.empty()) title = fmt::format("site {}", center);
  if (!as_drawn && !scene.name(center).empty())
    title += fmt::format(" ({})", printable(scene.name(center)));
  return title;
}

std::string worst_loss(const Scene& scene, bool as_drawn) {
  const std::optional<Loss>& loss = scene.analysis().worst_loss;
  if (!loss || loss->sites == 0) return {};
  std::string words = fmt::format("losing {} cuts off {}", site_title(scene, loss->site, as_drawn),
                                  counted(loss->sites, "site"));
  if (!scene.siting().weights.empty()) {
    words += fmt::format(", and loses {} of the weight", shown_weight(loss->weight));
  } else if (scene.siting().share && scene.analysis().total_weight > 0) {
    words += fmt::format(", and loses {} of the region",
                         percent(loss->weight / scene.analysis().total_weight));
  }
  return words;
}

std::string how_good(const Cover& cover) {
  const std::string_view kind = cover.existing + cover.unused.size() > 0 ? " new" : "";
  const std::string_view verdict = cover.optimal() ? "optimal: " : "";
  if (cover.share_bound) {
    if (cover.optimal()) return fmt::format("optimal for {}", counted(cover.budget, "new site"));
    return fmt::format("at most {} is possible with {}", percent(*cover.share_bound, true),
                       counted(cover.budget, "new site"));
  }
  if (cover.min_disks)
    return fmt::format("{}no layout has fewer than {}{}", verdict, *cover.min_disks, kind);
  return cover.optimal() ? "optimal" : fmt::format("at most {} × the optimum", shown_ratio(cover));
}

}  // namespace cdcp::io
