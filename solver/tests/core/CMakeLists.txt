add_executable(cdcp_core_tests bounds_test.cpp geometry_test.cpp layout_test.cpp
  predicates_test.cpp region_test.cpp siting_test.cpp solve_test.cpp tracing_test.cpp
  verify_test.cpp)
target_compile_options(cdcp_core_tests PRIVATE -O0)
target_compile_definitions(cdcp_core_tests PRIVATE CDCP_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/../data")
target_include_directories(cdcp_core_tests PRIVATE ../../src)
target_link_libraries(cdcp_core_tests PRIVATE cdcp::cdcp GTest::gmock GTest::gtest_main)
gtest_discover_tests(cdcp_core_tests TEST_PREFIX core. DISCOVERY_MODE PRE_TEST)
