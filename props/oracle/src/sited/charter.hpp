// From the ellipsoid to a chart that is true in length and direction from its middle.
#pragma once

#include "cdcp_oracle/sited.hpp"

namespace cdcp::oracle::sited {

// The same task in metres on the chart, with sides that stray from the true ones by under `error`.
Task on_chart(const Task& task, Point middle, double error);

}  // namespace cdcp::oracle::sited
