#include "family/trial.hpp"

namespace cdcp::props {
namespace {

using oracle::Promise;

template <Promise promise>
bool kept(const Trial& trial, generators::Random& /*random*/) {
  for (const oracle::Fault& fault : trial.faults) {
    if (fault.promise == promise) throw Violation{fault.message, fault.place};
  }
  return promise != Promise::bound ||
         (trial.is_plain() && !trial.task.sides && trial.task.link_ratio == 1 &&
          oracle::is_convex(trial.task.region));
}

constexpr Property members[] = {
    {"finite", "no number is NaN or infinite", kept<Promise::finite>},
    {"count", "there are exactly K new centers", kept<Promise::count>},
    {"inside", "every new center is on allowed ground", kept<Promise::inside>},
    {"coverage", "enough of the region is in enough disks", kept<Promise::coverage>},
    {"connectivity", "short enough links make the networks that are stated",
     kept<Promise::connectivity>},
    {"bound", "radius ≤ 1.92 × the oracle's lower bound, or 2.81 × for the paper's methods",
     kept<Promise::bound>},
    {"lower-bound", "the lower bound is at most the radius", kept<Promise::lower_bound>},
    {"sound-bound", "no lower bound is above a radius that is reached", sound_bound, 4,
     "lonlat-bound", "siting-bound"},
    {"bound-monotone", "more disks, sites or networks never raise the bound", bound_falls, 5,
     "bound-monotone", "siting-monotone"},
    {"certificate", "the oracle accepts the proofs that search finds", certificates, 16,
     "lonlat-certificate", "siting-certificate"},
    {"measured", "the radius is the one that the centers need", radius_is_measured, 2},
    {"never-worse", "no method loses to the one before it", never_worse, 2, "never-worse",
     "siting-strips"},
    {"far-ground", "forbidden ground far away changes nothing", ignores_far_ground, 16},
    {"repeatable", "the same seed gives the same bytes on any threads", repeatable, 8, "repeatable",
     "siting-threads"},
    {"stop", "a run that is stopped early still keeps its promises", stops_early, 16, "stop",
     "siting-stop"},
    {"fewest-disks", "fewest_disks keeps its promises, and proves its minimum", fewest, 8,
     "lonlat-fewest", "siting-fewest"},
    {"refusal", "a refusal has a place, and the radius it suggests works", refusal, 8, "refusal",
     "siting-refusal"},
    {"trial", "a few allowed points give what trying every choice gives", by_trial, 1, "trial",
     "siting-trial"},
    {"verify-layout", "verify agrees with the oracle on good and spoiled layouts", verify_layout, 2,
     "verify-layout", "siting-verify"},
    {"verify-answer", "verify accepts the answer, and rejects it once spoiled", verify_answer, 3,
     "lonlat-answer", "siting-answer"},
    {"paper-refuses", "the paper's methods refuse a siting, and say why", paper_refuses, 4,
     "paper-refuses", "siting-paper"},
    {"analysis", "shares, loads, gaps and cut sites are the oracle's", analysed, 8},
    {"most-covered", "most_covered keeps its promises, and nothing beats its bound", most_covered},
    {"reachable", "the share in reach can be covered, and no more", reachable, 6},
    {"exact", "the exact method gives what trying every choice gives", exact_by_trial, 2},
    {"proofs", "check_proofs accepts what an answer claims", proofs_hold, 4},
    {"forgery", "and accepts no false claim, however its certificate is changed", forgeries_fail,
     24},
};

}  // namespace

std::span<const Property> family() { return members; }

}  // namespace cdcp::props
