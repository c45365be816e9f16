# These libraries are compiled against but not linked: each is loaded when a run first needs it.

# Defines CDCP_<name>_LIBRARY as the names to give dlopen(), if the library is found and is no older
# than `least`. `version_header` defines its major and minor version. The targets that use it follow.
function(cdcp_optional_library name library least version_header)
  option(CDCP_${name} "Use ${name} if it is found" ON)
  if(CDCP_${name})
    find_path(CDCP_${name}_HEADERS ${version_header} PATH_SUFFIXES ${library})
    find_library(CDCP_${name}_FILE ${library})
  endif()
  if(NOT CDCP_${name} OR NOT CDCP_${name}_HEADERS OR NOT CDCP_${name}_FILE)
    message(STATUS "cdcp: building without ${name}")
    return()
  endif()
  file(STRINGS ${CDCP_${name}_HEADERS}/${version_header} version
    REGEX "^# *define +(${name}_VERSION_M(AJ|IN)OR|GLP_M(AJ|IN)OR_VERSION) +[0-9]+")
  list(TRANSFORM version REPLACE "^# *define +[A-Z_]+ +([0-9]+).*" "\\1")
  list(JOIN version . version)
  if(NOT version VERSION_GREATER_EQUAL least)
    message(WARNING "cdcp: building without ${name}, since ${version} is older than ${least}")
    return()
  endif()
  # The name that lasts across updates holds only the major version.
  file(REAL_PATH ${CDCP_${name}_FILE} path)
  string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" path ${path})
  cmake_path(GET path FILENAME file)
  foreach(target IN LISTS ARGN)
    target_compile_definitions(${target} PRIVATE "CDCP_${name}_LIBRARY=\"${file}\",\"${path}\"")
    target_include_directories(${target} SYSTEM PRIVATE ${CDCP_${name}_HEADERS})
  endforeach()
endfunction()

cdcp_optional_library(GDAL gdal 3.4 gdal_version.h cdcp_reading cdcp_jobs)
cdcp_optional_library(GEOS geos_c 3.10 geos_c.h cdcp_reading cdcp_jobs)
cdcp_optional_library(GLPK glpk 5.0 glpk.h cdcp_solving)
