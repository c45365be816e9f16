# Leaves an importable package in the build's python/ folder.
# The tests need the interpreter that has the distribution's modules.
if(CDCP_HARNESS AND NOT Python_EXECUTABLE)
  set(Python_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
set(PYBIND11_NOPYTHON ON)
find_package(pybind11 2.10 CONFIG REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/cdcp)
Python_add_library(cdcp_python MODULE WITH_SOABI binding.cpp)
set_target_properties(cdcp_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden
  INSTALL_RPATH $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>/lib)
target_compile_definitions(cdcp_python PRIVATE CDCP_VERSION="${PROJECT_VERSION}")
# It only passes values on, so optimising it further would cost compile time and gain nothing.
target_compile_options(cdcp_python PRIVATE -Og)
target_link_libraries(cdcp_python PRIVATE cdcp::cdcp pybind11::headers)
target_link_options(cdcp_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/cdcp cdcp/*.py cdcp/*.pyi)
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/cdcp/${module} ${package}/${module} SYMBOLIC)
endforeach()

# setup.py installs this component into the wheel.
install(TARGETS cdcp_python DESTINATION cdcp COMPONENT python EXCLUDE_FROM_ALL)
install(CODE "set(module \"$<TARGET_FILE:cdcp_python>\")" COMPONENT python EXCLUDE_FROM_ALL)
install(SCRIPT bundle.cmake COMPONENT python EXCLUDE_FROM_ALL)

if(CDCP_HARNESS AND CDCP_COMMAND AND NOT CMAKE_CXX_FLAGS MATCHES "sanitize")
  add_test(NAME python.package COMMAND ${Python_EXECUTABLE} -B -m unittest
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/tests)
  set_property(TEST python.package PROPERTY ENVIRONMENT
    CDCP=$<TARGET_FILE:cdcp_command> PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()
