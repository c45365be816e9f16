find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

add_subdirectory(suites)

add_executable(cdcp_speed suites/speed.cpp)
target_link_libraries(cdcp_speed PRIVATE cdcp_workloads Boost::headers)

add_executable(cdcp_sited suites/sited.cpp)
target_link_libraries(cdcp_sited PRIVATE cdcp::cdcp cdcp_oracle nlohmann_json::nlohmann_json)

foreach(name IN ITEMS networks quality report scaling siting solvers tracking)
  add_test(NAME bench.${name}
    COMMAND /usr/bin/python3 -B -m unittest bench.tests.test_${name}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(bench.${name} PROPERTIES
    ENVIRONMENT CDCP_PROGRAMS=$<TARGET_FILE_DIR:cdcp_probe>)
endforeach()
