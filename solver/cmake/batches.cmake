# Most of a file's compile time goes to the headers and templates that its neighbours need too, so
# the files of a folder are compiled as one. `./run lint` checks that each also compiles alone.
option(CDCP_UNITY "Compile the files of each folder together" ON)

# CMake leaves out of its batch any source that has compile options of its own.
function(cdcp_compile_by_folder target)
  if(NOT CDCP_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # These two would see the private names of one file from another.
  target_compile_options(${target} PRIVATE
    -Wno-shadow $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE folder)
    cmake_path(REMOVE_FILENAME folder)
    string(MAKE_C_IDENTIFIER "${folder}all" batch)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${batch})
  endforeach()
endfunction()

# For files that cannot share a batch, since each uses the same names.
function(cdcp_share_headers target)
  if(CDCP_UNITY)
    target_precompile_headers(${target} PRIVATE ${ARGN})
  endif()
endfunction()
