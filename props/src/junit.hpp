// JUnit XML, which CI services show as a list of tests.
#pragma once

#include <string>
#include <vector>

namespace cdcp::props {

struct TestCase {
  struct Problem {
    std::string message;
    std::string replay;
  };
  std::string name;
  bool skipped = false;  // counts only if there are no failures
  std::vector<Problem> failures = {};
};

// Well-formed, whatever bytes the names and messages hold.
[[nodiscard]] std::string junit_xml(const std::string& suite, double seconds,
                                    const std::vector<TestCase>& tests);

}  // namespace cdcp::props
