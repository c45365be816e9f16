// Every siting option, or none, under the properties of props/family.
#include "family/trial.hpp"
#include "support/ration.hpp"
#include "support/scenes.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

using namespace generators;
using namespace props;

void run(std::string_view input) {
  Bytes bytes(input);
  if (bytes.layout() > rules_layout) return;
  const SitedCase drawn = decode_sited_case(bytes, bytes.layout());
  const Request& request = drawn.request;
  const Note note([&] { return to_text(drawn); });

  std::string property = "accepted";
  try {
    const auto trial = start_trial(drawn.scene, drawn.sides, request.k, request.options);
    if (!trial) return;
    for (std::size_t i = 0; i < family().size(); ++i) {
      property = family()[i].name;
      Random random(Random(request.options.seed).bits() + i);
      const auto step = [&] { family()[i].check(*trial, random); };
      i < promise_count ? step() : ration().run(property, request.k + 1, step);
    }
  } catch (const Violation& violation) {
    fail(property, violation.message);
  } catch (const InputError& error) {
    fail(property + ": valid input is refused", error.what());
  }
}

const Target target("siting", run);

}  // namespace
}  // namespace cdcp::fuzz
