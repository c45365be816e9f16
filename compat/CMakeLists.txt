add_executable(cdcp_released_program program.cpp)
target_compile_options(cdcp_released_program PRIVATE -O0)
target_link_libraries(cdcp_released_program PRIVATE cdcp::cdcp)
add_test(NAME compat.program COMMAND cdcp_released_program)

if(CDCP_COMMAND)
  foreach(name IN ITEMS command harness stored)
    add_test(NAME compat.${name} COMMAND /usr/bin/python3 -B -m unittest compat.tests.test_${name}
      WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(compat.${name} PROPERTIES ENVIRONMENT CDCP_BUILD=${PROJECT_BINARY_DIR})
  endforeach()
endif()
