add_executable(cdcp_io_tests job_test.cpp limits_test.cpp maps_test.cpp readers_test.cpp
  text_test.cpp)
target_compile_options(cdcp_io_tests PRIVATE -O0)
target_include_directories(cdcp_io_tests PRIVATE ../../src)
target_link_libraries(cdcp_io_tests PRIVATE cdcp::cdcp GTest::gmock_main)
gtest_discover_tests(cdcp_io_tests TEST_PREFIX io. DISCOVERY_MODE PRE_TEST)
