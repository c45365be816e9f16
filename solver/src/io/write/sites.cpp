#include "io/write/sites.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "geometry/vec.hpp"

namespace cdcp::io {
namespace {

constexpr std::array<std::string_view, 4> status_words = {"new", "existing", "gateway", "unused"};

}  // namespace

std::string_view word_for(SiteStatus status) {
  return status_words.at(static_cast<std::size_t>(status));
}

std::optional<SiteStatus> status_named(std::string_view word) {
  const auto* const found = std::find(status_words.begin(), status_words.end(), word);
  if (found == status_words.end()) return std::nullopt;
  return static_cast<SiteStatus>(found - status_words.begin());
}

Sites sites_of(const Siting& siting, std::span<const std::uint32_t> unused, std::size_t networks,
               std::span<const Point> centers, std::span<const std::string> names,
               const Labels& labels) {
  Sites sites;
  for (Site& site : siting.sites_in_use(unused)) sites.names.push_back(std::move(site.name));
  if (sites.names.size() > centers.size())
    throw InputError("the existing sites do not belong to these centers");
  sites.existing = sites.names.size();
  sites.networks = networks;
  sites.unused_indices.assign(unused.begin(), unused.end());
  sites.avoid = siting.avoid;
  sites.allowed = &siting.allowed;
  const std::vector<Site> all = siting.sites_in_use({});
  for (const std::uint32_t index : unused) {
    sites.unused.push_back(all[index]);
    if (index < siting.gateways.size()) ++sites.unused_gateways;
  }
  sites.gateways = siting.gateways.size() - sites.unused_gateways;

  std::map<Point, std::string_view, decltype(&detail::xy_less)> allowed(detail::xy_less);
  for (const Site& site : siting.allowed.points) {
    if (!site.name.empty()) allowed.emplace(site.place, site.name);
  }
  for (std::size_t i = sites.existing; i < centers.size(); ++i) {
    const std::size_t from_end = centers.size() - i;
    std::string_view name =
        from_end <= names.size() ? names[names.size() - from_end] : std::string_view();
    if (const auto found = allowed.find(centers[i]); name.empty() && found != allowed.end())
      name = found->second;
    sites.names.emplace_back(name);
  }
  std::vector<Point> places(centers.begin(), centers.end());
  for (const Site& site : sites.unused) places.push_back(site.place);
  std::vector<bool> is_new;
  for (std::size_t i = 0; i < places.size(); ++i)
    is_new.push_back(i >= sites.existing && i < centers.size());
  sites.records = SiteRecords(labels, places, is_new);
  return sites;
}

}  // namespace cdcp::io
