find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(cdcp_geographiclib REQUIRED IMPORTED_TARGET GLOBAL geographiclib)

# cdcp_objects(NAME FOLDER...): compiles those folders of src, but none below them.
function(cdcp_objects name)
  list(TRANSFORM ARGN REPLACE ".+" "src/\\0/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  add_library(${name} OBJECT ${sources})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  # Without the second, GCC inlines no function with external linkage in position-independent code.
  target_compile_options(${name} PRIVATE
    -fno-math-errno $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  # GCC stops inlining once a unit has grown by 40%, which a whole folder soon has.
  target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=150>)
  target_include_directories(${name} PRIVATE include src)
  target_link_libraries(${name} PRIVATE Threads::Threads fmt::fmt PkgConfig::cdcp_geographiclib)
  cdcp_compile_by_folder(${name})
endfunction()

cdcp_objects(cdcp_solving support geometry problem certify methods methods/* lonlat api)
cdcp_objects(cdcp_reading text io io/table)
cdcp_objects(cdcp_jobs gis job io/write)
target_link_libraries(cdcp_reading PRIVATE Iconv::Iconv pugixml::pugixml nlohmann_json::nlohmann_json)
# Its time goes to the libraries that it calls.
target_compile_options(cdcp_jobs PRIVATE $<$<CONFIG:Release>:-O1>)
include(cmake/optional.cmake)
include(cmake/numbers.cmake)
cdcp_parses_doubles(cdcp_reading)

# The solver alone: regions, problems, answers and verdicts, with no files or named systems.
add_library(cdcp_solver STATIC $<TARGET_OBJECTS:cdcp_solving>)
add_library(cdcp::solver ALIAS cdcp_solver)
set_target_properties(cdcp_solver PROPERTIES EXPORT_NAME solver)
target_compile_features(cdcp_solver PUBLIC cxx_std_20)
target_include_directories(cdcp_solver PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(cdcp_solver PRIVATE Threads::Threads fmt::fmt PkgConfig::cdcp_geographiclib
  ${CMAKE_DL_LIBS})

# All of it, in one archive, since programs link with -lcdcp.
add_library(cdcp STATIC
  $<TARGET_OBJECTS:cdcp_solving> $<TARGET_OBJECTS:cdcp_reading> $<TARGET_OBJECTS:cdcp_jobs>)
add_library(cdcp::cdcp ALIAS cdcp)
target_compile_features(cdcp PUBLIC cxx_std_20)
target_include_directories(cdcp PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(cdcp PRIVATE Threads::Threads fmt::fmt PkgConfig::cdcp_geographiclib
  Iconv::Iconv pugixml::pugixml ${CMAKE_DL_LIBS})

add_library(cdcp_assertions OBJECT EXCLUDE_FROM_ALL tests/assertions.cpp)

if(CDCP_COMMAND)
  add_subdirectory(cli)
endif()

option(CDCP_INSTALL "Add cdcp to the install target" ${PROJECT_IS_TOP_LEVEL})
if(CDCP_INSTALL)
  include(cmake/install.cmake)
endif()

if(CDCP_HARNESS OR CDCP_TESTS)
  add_executable(cdcp_example_masts examples/masts.cpp)
  target_link_libraries(cdcp_example_masts PRIVATE cdcp::cdcp)
  add_subdirectory(tests)
endif()
