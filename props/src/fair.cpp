#include "fair.hpp"

namespace cdcp::props {

void refuse_rules(const Case& input) {
  if (!input.has_rules()) return;
  throw std::runtime_error(
      "only the library's own properties take a case with survive, backup, max_hops, share, "
      "weights or most_within");
}

Trial quick_trial(const Case& input) {
  refuse_rules(input);
  const Options quick{.method = Method::strips, .link_ratio = input.link_ratio, .threads = 1};
  std::string reason = "its geodesics cross, or its siting leaves no place for a center";
  try {
    std::optional<Trial> trial = start_trial(input.scene(), input.sides, input.k, quick);
    if (trial && trial->k == input.k) return std::move(*trial);
  } catch (const InputError& error) {
    reason = error.what();
  } catch (const Violation& violation) {
    reason = violation.message;
  }
  throw std::runtime_error("the case has no answer: " + reason);
}

bool is_fair(const Case& input) {
  if (!input.is_sited()) {
    const Parts flat = flattened(input).region;
    const double ulp = oracle::slack(flat, 0) / 8;
    if (!(oracle::measure(flat).width >= roomy_ulps * ulp)) return false;
  }
  try {
    if (!input.is_plain()) return input.k > 0 && quick_trial(input).cover.radius > 0;
    return oracle::is_convex(input.region) || Region(input.region).area() > 0;
  } catch (const InputError&) {
    return false;
  } catch (const std::runtime_error&) {
    return false;
  }
}

double reachable_radius(const Case& input) {
  const Options quick{.method = Method::strips, .link_ratio = input.link_ratio, .threads = 1};
  const double reached = input.is_plain() ? solve(Region(input.region), input.k, quick).radius
                                          : quick_trial(input).cover.radius;
  // Rounding to three digits takes off at most 0.5%.
  return std::stod(fmt::format("{:.3g}", 1.01 * reached));
}

}  // namespace cdcp::props
