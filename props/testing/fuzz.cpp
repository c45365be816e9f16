// What CDCP_FUZZ_SOLVER runs.
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "bridge.hpp"
#include "fuzzing.hpp"
#include "worker.hpp"

// Other engines than libFuzzer may lack it.
extern "C" [[gnu::weak]] std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size,
                                                      std::size_t room);

namespace cdcp::testing::detail {
namespace {

// The input that the solver is working on, where it outlasts the fuzzer.
struct InHand {
  std::array<char, std::size_t{1} << 16> bytes;
  std::size_t size;
  bool busy;
};

struct Fuzzer {
  props::Settings session;
  props::Subject subject = outside_subject(session.scope, *session.solver);
  props::Mutator mutator{session.scope};
  std::shared_ptr<InHand> in_hand = props::make_shared_with_workers<InHand>();
  double record = 0;
};
std::optional<Fuzzer> fuzzer;

// A sanitizer ends the process that it finds a fault in, and so does a timeout. So the fuzzer is a
// child of this process, which shrinks and saves its last input if it fails.
[[noreturn]] void supervise(pid_t child) {
  std::signal(SIGINT, SIG_IGN);  // the child gets it too, and ends
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) _exit(2);
  }
  std::signal(SIGINT, SIG_DFL);
  constexpr int interrupted = 72;  // libFuzzer's status
  const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  const InHand& last = *fuzzer->in_hand;
  if (!last.busy || code == interrupted) _exit(code);
  bool failed = false;
  try {
    const props::Case input =
        decode_case({last.bytes.data(), last.size}, fuzzer->session.scope).value();
    const props::Outcome outcome =
        evaluate_apart(fuzzer->subject, input, fuzzer->session.plan.timeout);
    failed = !outcome.faults.empty();
    if (failed) {
      shrink_and_save(fuzzer->session, fuzzer->subject, {input, outcome}, 0);
    } else {
      fmt::print("the last input passed when it was tried alone, so no case is saved\n");
    }
  } catch (const std::exception& error) {
    fmt::print(stderr, "no case is saved: {}\n", error.what());
  }
  std::fflush(nullptr);
  _exit(failed && code == 0 ? 1 : code);  // the solver may have called exit(0)
}

// These modes run many inputs that are known to fail.
bool runs_alone(int argc, char** argv) {
  return std::getenv("CDCP_FUZZ_ALONE") != nullptr ||
         std::any_of(argv, argv + argc, [](std::string_view word) {
           return word.starts_with("-merge") || word.starts_with("-minimize_crash") ||
                  word.starts_with("-cleanse_crash");
         });
}

}  // namespace

void start_fuzzing(int argc, char** argv, const Solver& solver, const Settings& settings) {
  try {
    fuzzer.emplace(Fuzzer{session_of(solver, settings)});
  } catch (const std::invalid_argument& error) {
    fmt::print(stderr, "CDCP_FUZZ_SOLVER: {}\n", error.what());
    _exit(2);
  }
  if (runs_alone(argc, argv)) {
    setenv("CDCP_FUZZ_ALONE", "1", 1);  // for the processes that such a mode starts
    return;
  }
  std::fflush(nullptr);
  const pid_t parent = getpid();
  if (const pid_t child = fork(); child > 0) {
    supervise(child);
  } else if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != parent) _exit(1);
  }
}

int fuzz_one(const std::uint8_t* data, std::size_t size) {
  if (!fuzzer) throw std::logic_error("the engine did not call LLVMFuzzerInitialize()");
  InHand& in_hand = *fuzzer->in_hand;
  const std::string_view bytes(reinterpret_cast<const char*>(data),
                               std::min(size, in_hand.bytes.size()));
  const std::optional<props::Case> input = decode_case(bytes, fuzzer->session.scope);
  if (!input) return 0;
  in_hand.size = bytes.copy(in_hand.bytes.data(), bytes.size());
  in_hand.busy = true;
  const props::Outcome outcome = fuzzer->subject.evaluate(*input, 0);
  if (!outcome.faults.empty()) {
    const props::Fault& fault = outcome.faults.front();
    // The token keeps libFuzzer's minimiser from drifting to another failure.
    fmt::print(stderr, "case: K = {}, {}\nFAILED {}: {}\nDEDUP_TOKEN: {}\n", input->k,
               to_wkt(input->region), fault.property, fault.message, fault.property);
    std::abort();
  }
  in_hand.busy = false;
  if (!outcome.ratio) return 0;
  fuzzer->mutator.note(bytes, input->k, *outcome.ratio);
  if (*outcome.ratio > 1.001 * fuzzer->record) {
    fuzzer->record = *outcome.ratio;
    fmt::print(stderr, "worst radius / lower bound: {:.4f} at K = {} on {}\n", *outcome.ratio,
               input->k, to_wkt(input->region));
  }
  return 0;
}

std::size_t mutate(std::uint8_t* data, std::size_t size, std::size_t room, unsigned seed) {
  generators::Random random(seed);
  // The engine knows which inputs reach new code, and the mutator which make awkward shapes.
  if (LLVMFuzzerMutate != nullptr && !fuzzer->mutator.has_unseen() && random.chance(0.6))
    return LLVMFuzzerMutate(data, size, room);
  return fuzzer->mutator.next(random).copy(reinterpret_cast<char*>(data), room);
}

}  // namespace cdcp::testing::detail
