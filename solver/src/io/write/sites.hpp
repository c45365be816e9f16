// What the writers say of a layout under siting options: which centers exist already, what they are
// called, and which sites were left out.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cdcp/io.hpp"
#include "io/write/site_records.hpp"

namespace cdcp::io {

// "new", "existing", "gateway" or "unused", as files spell them.
std::string_view word_for(SiteStatus status);
std::optional<SiteStatus> status_named(std::string_view word);

struct Sites {
  std::size_t gateways = 0;  // the first centers
  std::size_t existing = 0;  // those, and the next ones
  std::size_t networks = 1;
  std::vector<std::string> names;  // one for each center
  std::vector<std::uint32_t> unused_indices;
  std::vector<Site> unused;
  std::size_t unused_gateways = 0;  // the first of those
  std::vector<Polygon> avoid;
  const Allowed* allowed = nullptr;
  SiteRecords records;  // of the centers, and then of the unused sites

  [[nodiscard]] SiteStatus status(std::size_t center) const {
    return center < gateways   ? SiteStatus::gateway
           : center < existing ? SiteStatus::existing
                               : SiteStatus::added;
  }
  // A gateway that is left out stays one, so that it is still wired when the plan is read back.
  [[nodiscard]] SiteStatus status_of_unused(std::size_t nth) const {
    return nth < unused_gateways ? SiteStatus::gateway : SiteStatus::unused;
  }
};

// `centers` begin with the sites in use. A new center takes its name from `names`, which are those
// of the last centers, or else from the allowed point that it stands on.
Sites sites_of(const Siting& siting, std::span<const std::uint32_t> unused, std::size_t networks,
               std::span<const Point> centers, std::span<const std::string> names,
               const Labels& labels);

}  // namespace cdcp::io
