add_library(cdcp_generators STATIC
  src/coast.cpp src/convex.cpp src/dented.cpp src/families.cpp src/globe.cpp src/random.cpp
  src/siting.cpp src/transforms.cpp)
cdcp_compile_by_folder(cdcp_generators)
# Only the plain value types of the solver's headers are used, so the solver is not linked.
target_include_directories(cdcp_generators PUBLIC
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include;${PROJECT_SOURCE_DIR}/solver/include>")
target_compile_features(cdcp_generators PUBLIC cxx_std_20)

if(cdcp_harness_programs)
  find_package(CLI11 REQUIRED)
  add_executable(cdcp_generate cli/main.cpp)
  target_link_libraries(cdcp_generate PRIVATE cdcp_checking CLI11::CLI11)
  target_compile_options(cdcp_generate PRIVATE -O0)
endif()

if(CDCP_HARNESS)
  add_executable(cdcp_generators_test tests/generators_test.cpp)
  target_link_libraries(cdcp_generators_test PRIVATE cdcp_generators GTest::gtest_main)
  gtest_discover_tests(cdcp_generators_test TEST_PREFIX generators. DISCOVERY_MODE PRE_TEST)

  add_test(NAME generators.command COMMAND
    /usr/bin/python3 ${CMAKE_CURRENT_SOURCE_DIR}/tests/test_command.py)
  set_tests_properties(generators.command PROPERTIES
    ENVIRONMENT CDCP_GENERATE=$<TARGET_FILE:cdcp_generate>)
endif()
