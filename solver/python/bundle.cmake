# Copies the shared libraries that `module` needs, and that a system may lack, into the wheel.
# GDAL, GEOS and GLPK stay outside: they are optional, and are loaded when a run needs them.
file(GET_RUNTIME_DEPENDENCIES MODULES ${module} RESOLVED_DEPENDENCIES_VAR libraries
  PRE_INCLUDE_REGEXES "lib(fmt|pugixml|Geographic)" PRE_EXCLUDE_REGEXES ".*")
set(folder ${CMAKE_INSTALL_PREFIX}/cdcp/lib)
file(MAKE_DIRECTORY ${folder})
foreach(library IN LISTS libraries)
  cmake_path(GET library FILENAME name)
  file(COPY_FILE ${library} ${folder}/${name})
endforeach()

# Their licences ask that their notices go with them. These are where Debian keeps them.
foreach(package libfmt-dev libpugixml-dev libgeographiclib-dev nlohmann-json3-dev pybind11-dev)
  if(EXISTS /usr/share/doc/${package}/copyright)
    file(COPY_FILE /usr/share/doc/${package}/copyright ${folder}/${package}.copyright)
  endif()
endforeach()
