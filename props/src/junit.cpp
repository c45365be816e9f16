#include "junit.hpp"

#include <fmt/format.h>

#include <pugixml.hpp>
#include <sstream>

#include "cdcp/io.hpp"

namespace cdcp::props {
namespace {

// XML has no way to write a control character, U+FFFE or U+FFFF.
std::string legal(const std::string& text) {
  std::string line = printable(text);
  for (const char* banned : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (std::size_t at = 0; (at = line.find(banned, at)) != std::string::npos;)
      line.replace(at, 3, "?");
  }
  return line;
}

}  // namespace

std::string junit_xml(const std::string& suite, double seconds,
                      const std::vector<TestCase>& tests) {
  pugi::xml_document document;
  pugi::xml_node all = document.append_child("testsuites").append_child("testsuite");
  std::size_t failed = 0;
  std::size_t skipped = 0;
  for (const TestCase& test : tests) {
    pugi::xml_node node = all.append_child("testcase");
    node.append_attribute("classname") = suite.c_str();
    node.append_attribute("name") = legal(test.name).c_str();
    if (!test.failures.empty()) {
      ++failed;
      // Many readers show only one failure of a test, so that one lists them all.
      std::string details;
      for (const auto& [message, replay] : test.failures) {
        details += fmt::format("{}\nreplay: {}\n", legal(message), legal(replay));
      }
      pugi::xml_node failure = node.append_child("failure");
      failure.append_attribute("message") = legal(test.failures[0].message).c_str();
      failure.text() = details.c_str();
    } else if (test.skipped) {
      ++skipped;
      node.append_child("skipped");
    }
  }
  all.append_attribute("name") = suite.c_str();
  all.append_attribute("tests") = tests.size();
  all.append_attribute("failures") = failed;
  all.append_attribute("errors") = 0;
  all.append_attribute("skipped") = skipped;
  all.append_attribute("time") = fmt::format("{:.3f}", seconds).c_str();
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

}  // namespace cdcp::props
