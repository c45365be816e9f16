find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(cdcp_geographiclib REQUIRED IMPORTED_TARGET GLOBAL geographiclib)

file(GLOB_RECURSE solver_sources CONFIGURE_DEPENDS src/*.cpp)
set(file_sources ${solver_sources})
list(FILTER file_sources INCLUDE REGEX "/solver/src/(io|gis|job)/[^/]*(/[^/]*)?$")
list(REMOVE_ITEM solver_sources ${file_sources})

add_library(cdcp_solver_objects OBJECT ${solver_sources})
add_library(cdcp STATIC ${file_sources} $<TARGET_OBJECTS:cdcp_solver_objects>)
add_library(cdcp::cdcp ALIAS cdcp)
foreach(target IN ITEMS cdcp_solver_objects cdcp)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  # Without the second, GCC inlines no function with external linkage in position-independent code.
  target_compile_options(${target} PRIVATE
    -fno-math-errno $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    PRIVATE src)
  target_link_libraries(${target} PRIVATE Threads::Threads fmt::fmt PkgConfig::cdcp_geographiclib)
  cdcp_compile_by_folder(${target})
endforeach()
target_link_libraries(cdcp PRIVATE
  Iconv::Iconv pugixml::pugixml ${CMAKE_DL_LIBS} $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_compile_options(cdcp PRIVATE $<$<CONFIG:Release>:-O2>)

include(cmake/optional.cmake)
include(cmake/numbers.cmake)
cdcp_parses_doubles(cdcp)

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
