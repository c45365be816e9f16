file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(cdcp_io_tests ${sources})
cdcp_compile_by_folder(cdcp_io_tests)
target_compile_options(cdcp_io_tests PRIVATE -O0)
target_compile_definitions(cdcp_io_tests PRIVATE
  CDCP_READER_CASES="${CMAKE_CURRENT_SOURCE_DIR}/../data/readers")
target_include_directories(cdcp_io_tests PRIVATE ../../src)
target_link_libraries(cdcp_io_tests PRIVATE cdcp::cdcp GTest::gmock_main)
gtest_discover_tests(cdcp_io_tests TEST_PREFIX io. DISCOVERY_MODE PRE_TEST)
