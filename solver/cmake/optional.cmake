# GDAL and GEOS are compiled against but not linked: src/gis loads each when a file needs it.

# Defines CDCP_<name>_LIBRARY in `sources` as the names to give dlopen(), if the library is found.
function(cdcp_optional_library name header library)
  option(CDCP_${name} "Use ${name} if it is found" ON)
  if(CDCP_${name})
    find_path(CDCP_${name}_HEADERS ${header} PATH_SUFFIXES ${library})
    find_library(CDCP_${name}_FILE ${library})
  endif()
  if(NOT CDCP_${name} OR NOT CDCP_${name}_HEADERS OR NOT CDCP_${name}_FILE)
    message(STATUS "cdcp: building without ${name}")
    return()
  endif()
  # The name that lasts across updates holds only the major version.
  file(REAL_PATH ${CDCP_${name}_FILE} path)
  string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" path ${path})
  cmake_path(GET path FILENAME file)
  set_property(SOURCE ${ARGN} APPEND PROPERTY
    COMPILE_DEFINITIONS "CDCP_${name}_LIBRARY=\"${file}\",\"${path}\"")
  if(NOT CDCP_${name}_HEADERS IN_LIST CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
    set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS "-isystem${CDCP_${name}_HEADERS}")
  endif()
endfunction()

cdcp_optional_library(GDAL ogr_srs_api.h gdal
  src/gis/gdal.cpp src/gis/systems.cpp src/io/gdal_reader.cpp)
cdcp_optional_library(GEOS geos_c.h geos_c src/gis/geos.cpp src/gis/mend.cpp)
