add_subdirectory(core)
add_subdirectory(io)

# These drive the command and the build from outside, as a user would.
function(add_user_test name folder)
  add_test(NAME ${folder}.${name} COMMAND /usr/bin/python3 -B -m unittest test_${name}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  set_property(TEST ${folder}.${name} PROPERTY ENVIRONMENT
    CDCP=$<TARGET_FILE:cdcp_command> CDCP_BUILD=${PROJECT_BINARY_DIR} CXX=${CMAKE_CXX_COMPILER})
endfunction()

if(CDCP_COMMAND)
  foreach(name usage files lonlat reported sides systems outlines answers siting settings
      shares survival proofs)
    add_user_test(${name} command)
  endforeach()
  if(CDCP_GLPK AND CDCP_GLPK_FILE)
    add_user_test(exact command)
  endif()
  # A library built with sanitizers cannot be linked by a plain program.
  if(CDCP_INSTALL AND NOT CMAKE_CXX_FLAGS MATCHES "sanitize")
    add_user_test(install install)
    set_property(TEST install.install PROPERTY COST 100)
  endif()
endif()
