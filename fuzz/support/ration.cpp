#include "support/ration.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <ctime>
#include <limits>

namespace cdcp::fuzz {

void Ration::end_free_time() {
  if (std::isfinite(free_until_)) free_until_ = 0;
}

void Ration::run(const std::string& name, std::size_t size, const std::function<void()>& step) {
  const double start = clock_();
  if (waived_ || start < free_until_) return step();
  // A new kind starts in debt, or the first tries of the large ones would take a short run's time.
  const double first = -8 * allowance * static_cast<double>(size);
  double& balance = balances_.try_emplace({name, std::bit_ceil(size)}, first).first->second;
  // Savings are capped, so that cheap cases do not pay for a long burst of costly ones.
  balance = std::min(balance + allowance, 100 * allowance);
  if (balance < 0) return;
  step();
  balance -= clock_() - start;
}

Ration& ration() {
  static const char* const seconds = std::getenv("CDCP_FUZZ_RATION");
  static Ration shared(
      seconds != nullptr ? std::atof(seconds) : std::numeric_limits<double>::infinity(),
      [] { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; });
  return shared;
}

}  // namespace cdcp::fuzz
