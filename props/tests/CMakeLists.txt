add_executable(cdcp_oracle_test ground_test.cpp oracle_test.cpp proofs_test.cpp sited_test.cpp)
cdcp_compile_by_folder(cdcp_oracle_test)
target_compile_options(cdcp_oracle_test PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(cdcp_oracle_test PRIVATE cdcp_oracle cdcp_generators GTest::gtest_main
  PkgConfig::cdcp_geographiclib)
gtest_discover_tests(cdcp_oracle_test TEST_PREFIX oracle. DISCOVERY_MODE PRE_TEST)

add_executable(cdcp_planted_test planted_test.cpp testing_test.cpp)
cdcp_compile_by_folder(cdcp_planted_test)
target_compile_options(cdcp_planted_test PRIVATE -O0)
target_link_libraries(cdcp_planted_test PRIVATE cdcp_properties cdcp::testing GTest::gtest_main)
gtest_discover_tests(cdcp_planted_test TEST_PREFIX props. DISCOVERY_MODE PRE_TEST)

add_executable(cdcp_faulty_solver faulty_solver.cpp)
target_link_libraries(cdcp_faulty_solver PRIVATE cdcp::cdcp cdcp_oracle)

# One job each, since ctest runs the tests side by side. The timeout allows for a busy machine.
foreach(seed 1 2 3)
  add_test(NAME props.seed_${seed} COMMAND cdcp_props --cases 2000 --seed ${seed} --jobs 1
    --crs planar --siting no --timeout 60 --output ${CMAKE_CURRENT_BINARY_DIR}/seed_${seed}.json)
endforeach()
add_test(NAME props.lonlat COMMAND cdcp_props --cases 150 --crs lonlat --siting no --jobs 1
  --timeout 60 --output ${CMAKE_CURRENT_BINARY_DIR}/lonlat.json)
add_test(NAME props.siting COMMAND cdcp_props --cases 80 --max-k 10 --siting yes --jobs 1 --timeout 60
  --output ${CMAKE_CURRENT_BINARY_DIR}/siting.json)

add_test(NAME props.past_failures COMMAND cdcp_props --replay ${PROJECT_SOURCE_DIR}/props/failures)

foreach(suite Faults Protocol Reports Misbehaviour Usage Siting)
  add_test(NAME props.outside.${suite} COMMAND
    /usr/bin/python3 ${CMAKE_CURRENT_SOURCE_DIR}/test_outside.py ${suite})
  set_tests_properties(props.outside.${suite} PROPERTIES ENVIRONMENT
    "CDCP_PROPS=$<TARGET_FILE:cdcp_props>;CDCP_FAULTY=$<TARGET_FILE:cdcp_faulty_solver>")
endforeach()

# Declared so that the linters know the example's flags. The test below builds it as a user would.
file(GLOB example CONFIGURE_DEPENDS ../examples/project/*.cpp)
add_library(cdcp_example_project OBJECT EXCLUDE_FROM_ALL ${example})
target_link_libraries(cdcp_example_project PRIVATE cdcp::testing GTest::gtest)

# A library built with sanitizers cannot be linked by a plain program.
if(CDCP_INSTALL AND NOT CMAKE_CXX_FLAGS MATCHES "sanitize")
  add_test(NAME props.installed COMMAND
    /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/test_installed.py)
  set_tests_properties(props.installed PROPERTIES ENVIRONMENT CDCP_BUILD=${PROJECT_BINARY_DIR})
endif()
