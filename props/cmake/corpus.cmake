# Writes the corpus of three fuzz targets as string literals, for src/fuzzing.cpp. The first byte of
# each input becomes the number of its target.
set(literals "")
set(number 0)
foreach(target IN ITEMS convex regions ratio)
  file(GLOB inputs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/fuzz/corpus/${target}/*)
  foreach(input IN LISTS inputs)
    file(READ ${input} digits OFFSET 1 HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "0${number}${digits}")
    string(APPEND literals "\"${escaped}\"sv,\n")
  endforeach()
  math(EXPR number "${number} + 1")
endforeach()
file(CONFIGURE OUTPUT corpus.inc CONTENT "@literals@" @ONLY)
