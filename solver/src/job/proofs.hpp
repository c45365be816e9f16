// Checks the bounds that a job's layout claims, if it is an answer.
#pragma once

#include "cdcp/job.hpp"
#include "cdcp/prepared.hpp"

namespace cdcp::job {

PreparedProblem prepare(const JobRegion& region, const Siting& siting);

// `problem` is the one under which the layout is judged.
ProofCheck check_answer(const Job& job, const JobRegion& region, const PreparedProblem& problem);

}  // namespace cdcp::job
