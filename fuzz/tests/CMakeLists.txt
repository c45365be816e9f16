# Declared so that the linters know the flags of these two: the release build uses neither.
add_library(cdcp_fuzz_planted OBJECT EXCLUDE_FROM_ALL planted.cpp ../libfuzzer.cpp)
target_link_libraries(cdcp_fuzz_planted PRIVATE cdcp_fuzz_support)

add_executable(cdcp_fuzz_tests support_test.cpp)
target_link_libraries(cdcp_fuzz_tests PRIVATE cdcp_fuzz_support GTest::gtest_main)
gtest_discover_tests(cdcp_fuzz_tests TEST_PREFIX fuzz. DISCOVERY_MODE PRE_TEST)

file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/empty)
add_test(NAME fuzz.empty_corpus_fails
  COMMAND $<TARGET_FILE_DIR:cdcp_fuzz>/fuzz_convex ${CMAKE_CURRENT_BINARY_DIR}/empty)
set_tests_properties(fuzz.empty_corpus_fails PROPERTIES WILL_FAIL ON)

add_test(NAME fuzz.campaign COMMAND /usr/bin/python3 -B -m unittest fuzz.tests.test_campaign
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
# The longest tests start first, so that none is left to run alone.
set_property(TEST fuzz.campaign PROPERTY COST 100)
