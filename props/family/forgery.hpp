// Claims that are raised, with certificates that are changed to go with them.
#pragma once

#include <cstdint>
#include <span>

#include "family/trial.hpp"

namespace cdcp::props {

enum class Claim { radius, count, share };

// One change to a certificate. Any three bytes are one.
struct Edit {
  std::uint8_t kind = 0;
  std::uint8_t item = 0;
  std::uint8_t amount = 0;
};

// An answer that makes this claim, by a search that seeks certificates. There is none if the
// radius is lost in rounding.
[[nodiscard]] std::optional<Cover> honest_answer(const Trial& trial, Claim claim);

// Claims more than the answer itself leaves possible, by a part in `excess`, and edits the
// certificate. Throws a Violation if check_proofs() says that it holds. Then it goes only part of
// the way, so that the claim may be true: if that holds, the oracle must accept it too.
void check_forgery(const Trial& trial, const Cover& honest, Claim claim, double excess,
                   std::span<const Edit> edits);

}  // namespace cdcp::props
