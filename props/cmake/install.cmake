# The component `testing` of the CMake package, and the command cdcp-harness.
include(GNUInstallDirs)

set(libraries testing oracle generators checking family fuzz_shapes)
foreach(name IN LISTS libraries)
  set_target_properties(cdcp_${name} PROPERTIES EXPORT_NAME ${name})
  install(TARGETS cdcp_${name} EXPORT cdcp-testing-targets
    INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
endforeach()
install(DIRECTORY props/include/ props/oracle/include/ generators/include/ TYPE INCLUDE)
install(EXPORT cdcp-testing-targets NAMESPACE cdcp:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/cdcp)

if(cdcp_harness_programs)
  # Laid out as in a checkout, so that the drivers find their files.
  set(home ${CMAKE_INSTALL_LIBEXECDIR}/cdcp)
  install(TARGETS cdcp_props cdcp_contest cdcp_generate DESTINATION ${home}/bin)
  install(FILES bench/__main__.py DESTINATION ${home}/bench)
  install(DIRECTORY bench/common bench/parts bench/quality bench/report bench/tracking
    DESTINATION ${home}/bench PATTERN __pycache__ EXCLUDE PATTERN CMakeLists.txt EXCLUDE)
  install(DIRECTORY fuzz/campaign DESTINATION ${home}/fuzz PATTERN __pycache__ EXCLUDE)
  file(RELATIVE_PATH home_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/cdcp)
  configure_file(props/cmake/cdcp-harness.sh cdcp-harness @ONLY)
  install(PROGRAMS ${PROJECT_BINARY_DIR}/cdcp-harness TYPE BIN)
  install(DIRECTORY props/examples TYPE DOC USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
endif()
