// Raises what an honest answer claims, and edits its certificate. check_proofs() must accept the
// first, and nothing false.
#include <cmath>

#include "family/forgery.hpp"
#include "support/ration.hpp"
#include "support/scenes.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

using namespace props;

constexpr std::size_t most_disks = 8;
constexpr int most_edits = 8;

struct Honest {
  std::string key;
  std::optional<Trial> trial = std::nullopt;
  std::optional<Cover> answer = std::nullopt;
};

Honest solved(const SitedCase& drawn, Claim claim, std::string key) {
  Honest honest{std::move(key),
                start_trial(drawn.scene, drawn.sides, drawn.request.k, drawn.request.options)};
  if (honest.trial) honest.answer = honest_answer(*honest.trial, claim);
  if (honest.answer) honest.trial->require_checked(*honest.answer);
  return honest;
}

// Takes 3 bytes, 3 for each of the edits whether it is made or not, and then the case.
void run(std::string_view input) {
  Bytes bytes(input);
  if (bytes.layout() > newest_layout) return;
  const Claim claim = bytes.pick(std::array{Claim::radius, Claim::count, Claim::share});
  const double excess = std::exp2(-bytes.byte() / 12.8);
  const auto count = static_cast<std::size_t>(bytes.byte() % (most_edits + 1));
  const auto byte = [&] { return static_cast<std::uint8_t>(bytes.byte()); };
  std::vector<Edit> edits(most_edits);
  for (Edit& edit : edits) edit = {byte(), byte(), byte()};
  edits.resize(count);
  SitedCase drawn = decode_sited_case(bytes, rules_layout);
  drawn.request.k %= most_disks + 1;
  const std::string key =
      to_text(drawn) + "\nthe claim is its " +
      std::array{"lower_bound", "min_disks", "share_bound"}[static_cast<int>(claim)];
  const Note note([&] {
    std::string text = key + ", raised by " + to_text(excess);
    for (const Edit edit : edits)
      text += fmt::format("\nedit {} {} {}", edit.kind, edit.item, edit.amount);
    return text;
  });

  // A solve costs as much as hundreds of checks, and many inputs in a row differ only in edits.
  static Honest last;
  std::string claimed = "an honest answer is accepted";
  try {
    if (last.key != key)
      ration().run("honest answer", drawn.request.k + 1, [&] { last = solved(drawn, claim, key); });
    if (last.key != key || !last.answer) return;
    claimed = "a forged proof is rejected";
    check_forgery(*last.trial, *last.answer, claim, excess, edits);
  } catch (const Violation& violation) {
    fail(claimed, violation.message);
  } catch (const InputError& error) {
    fail(claimed + ": valid input is refused", error.what());
  }
}

const Target target("proofs", run);

}  // namespace
}  // namespace cdcp::fuzz
