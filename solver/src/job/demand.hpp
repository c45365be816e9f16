// What a job is to cover: the parts of its region with their weights, less the skipped ground.
#pragma once

#include "cdcp/job.hpp"

namespace cdcp::job {

// Sets job.parts, and with a column of weights gives each its share of its feature's. Such parts
// are repaired here, so that they are those of the region one for one.
void take_parts(Shapes& region, Job& job, Notes& notes);

// Takes job.labels.skipped out of the parts. The default ground stays what it was.
void skip_ground(Job& job, Notes& notes);

}  // namespace cdcp::job
