// The fuzz targets' degenerate shapes, as cases for an outside solver.
#pragma once

#include <filesystem>

#include "campaign.hpp"
#include "support/climb.hpp"

namespace cdcp::props {

// The first byte chooses among the targets `convex`, `regions` and `ratio`, and the rest means what
// it does there. Nothing if that is no fair case.
[[nodiscard]] std::optional<Case> decode_case(std::string_view input, Scope scope);

// Offers inputs with no knowledge of the solver's code: those targets' corpus, and then changes of
// it and steps of the climber.
class Mutator {
 public:
  // Throws std::invalid_argument if the scope asks for cases that no input decodes to.
  explicit Mutator(Scope scope);

  // It is offered once as it is, before any change.
  void add(std::string input);
  [[nodiscard]] bool has_unseen() const { return seen_ < pool_.size(); }
  [[nodiscard]] std::string next(generators::Random& random);

  // Tells it of an input that gave a case, and then of the ratio that the solver reached.
  void keep(std::string_view input, generators::Random& random);
  void note(std::string_view input, std::size_t k, double ratio);

  [[nodiscard]] const fuzz::Climber& climber() const { return climber_; }

 private:
  std::vector<std::string> pool_;
  std::size_t seen_ = 0;
  std::vector<std::string> recent_;
  fuzz::Climber climber_;
};

// Also starts from the files in `corpus`, and leaves the climber's summits there.
[[nodiscard]] Campaign run_fuzzing(const Subject& subject, const Plan& plan,
                                   const std::filesystem::path& corpus);

}  // namespace cdcp::props
