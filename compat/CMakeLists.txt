foreach(name IN ITEMS program siting_program)
  add_executable(cdcp_released_${name} ${name}.cpp)
  target_compile_options(cdcp_released_${name} PRIVATE -O0)
  target_link_libraries(cdcp_released_${name} PRIVATE cdcp::cdcp)
  add_test(NAME compat.${name} COMMAND cdcp_released_${name})
endforeach()

if(CDCP_COMMAND)
  foreach(name IN ITEMS command harness stored siting python)
    add_test(NAME compat.${name} COMMAND /usr/bin/python3 -B -m unittest compat.tests.test_${name}
      WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(compat.${name} PROPERTIES
      ENVIRONMENT "CDCP_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${PROJECT_BINARY_DIR}/python")
  endforeach()
endif()
