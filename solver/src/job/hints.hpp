// What the numbers of a layout give away: mistakes that put it far off, and rounding.
#pragma once

#include <string>

#include "cdcp/job.hpp"
#include "gis/reproject.hpp"

namespace cdcp::job {

// Notes swapped columns, a lost sign, or the (0, 0) of a receiver with no fix, if a point lies far
// from the region. `written` are the points in `from`, and `placed` the same in the job's `to`.
void hint_at_far_points(const Ring& written, const Ring& placed, const gis::Space& from,
                        const gis::Space& to, const std::string& path, const Job& job,
                        Notes& notes);

// The same for the (0, 0) among points or lines to cover.
void hint_at_points_with_no_fix(const Shapes& region, const Job& job, Notes& notes);

// Half the place value of the last digit in x and in y, or (0, 0) if they have all their digits.
// A `last_digit` that the reader saw counts trailing zeros, and seconds of arc.
Point rounding_of(const Ring& points, double last_digit);

}  // namespace cdcp::job
