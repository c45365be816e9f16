add_executable(cdcp_recorded_tests bounds_test.cpp geometry_test.cpp lonlat_test.cpp outcome.cpp
  readers_test.cpp record.cpp specimens.cpp thresholds_test.cpp verify_test.cpp writers_test.cpp)
target_compile_options(cdcp_recorded_tests PRIVATE -O0)
target_compile_definitions(cdcp_recorded_tests PRIVATE
  CDCP_RECORDS="${CMAKE_CURRENT_SOURCE_DIR}/../data/recorded")
target_include_directories(cdcp_recorded_tests PRIVATE ../../src)
target_link_libraries(cdcp_recorded_tests PRIVATE cdcp::cdcp GTest::gtest_main)
gtest_discover_tests(cdcp_recorded_tests TEST_PREFIX recorded. DISCOVERY_MODE PRE_TEST)
