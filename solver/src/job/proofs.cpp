#include "job/proofs.hpp"

namespace cdcp::job {
namespace {

using ProofStatus = ProofCheck::Status;

// Takes out the bounds that come with no argument, and names one of them.
std::string drop_unargued(Cover& claims) {
  std::string name;
  if (claims.lower_bound > 0 && claims.bound.empty()) {
    name = "lower_bound";
    claims.lower_bound = 0;
  }
  if (claims.min_disks && claims.count_bound.empty()) {
    name = "min_disks";
    claims.min_disks.reset();
  }
  if (claims.share_bound && claims.share_argument.empty()) {
    name = "share_bound";
    claims.share_bound.reset();
  }
  return name;
}

}  // namespace

PreparedProblem prepare(const JobRegion& region, const Siting& siting) {
  return std::visit([&](const auto& any) { return PreparedProblem(any, siting); }, region);
}

ProofCheck check_answer(const Job& job, const JobRegion& region, const PreparedProblem& problem) {
  if (!job.layout.is_answer) return {};
  if (!job.proofs) return {.reason = "only an answer in JSON has a certificate"};
  if (job.proofs->problem == 0) return {.reason = "the answer has no certificate"};
  Cover claims = *job.proofs;
  const std::size_t networks = claims.siting.networks;
  claims.siting = {};
  claims.link_ratio = job.link_ratio;
  claims.centers = job.centers;
  claims.existing = 0;
  claims.analysis.covered_share = job.terms.share;
  const std::string unargued = drop_unargued(claims);
  ProofCheck check;
  // A layout is held to the networks that it has. A bound for more of them holds for those too.
  if (!job.options.networks && networks > problem.siting().networks) {
    Siting asked = problem.siting();
    asked.networks = networks;
    try {
      check = prepare(region, asked).check_proofs(claims);
    } catch (const InputError&) {
      check = {.reason = "the certificate is for other options"};
    }
  } else {
    check = problem.check_proofs(claims);
  }
  if (check.status != ProofStatus::holds) return check;
  if (!unargued.empty()) return {.reason = "the certificate has no argument for " + unargued};
  // A count or a share says nothing of a larger radius than it is for.
  const double proven_at = std::max(claims.radius, claims.min_disks ? claims.count_radius : 0);
  if ((claims.min_disks || claims.share_bound) && job.options.radius && job.radius > proven_at)
    return {.reason = "the certificate is for a smaller radius"};
  if (job.terms.optimal && !claims.optimal())
    return {ProofStatus::fails,
            "the answer says that it is optimal, and its bound does not show that"};
  return check;
}

}  // namespace cdcp::job
