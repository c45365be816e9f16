#pragma once

#include "campaign.hpp"

namespace cdcp::props {

// The region, the disks, the links and the places of the faults, as SVG. The library's own writer
// is not used: it takes only valid regions and answers, and may be the very thing that is broken.
[[nodiscard]] std::string picture(const Tried& tried);

}  // namespace cdcp::props
