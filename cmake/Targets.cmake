# The language level, warnings and include paths of every target of ours.
function(tourloop_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  # No fused multiply-add unless written out: the same formula must round alike wherever it is inlined.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -ffp-contract=off -fno-semantic-interposition)
  # GCC 12 sees an overlap in "text" + std::string where there is none.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  target_compile_definitions(${target} PRIVATE TOURLOOP_VERSION="${tourloop_VERSION}")
  target_include_directories(${target} PRIVATE ${tourloop_SOURCE_DIR} ${tourloop_SOURCE_DIR}/include)
  target_link_libraries(${target} PRIVATE fmt::fmt)
endfunction()

add_custom_target(tourloop_check_layers
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P ${CMAKE_CURRENT_LIST_DIR}/CheckLayers.cmake
  COMMENT "Checking which folder uses which")

# One layer of the program: the static library tourloop_<name>.
function(tourloop_layer name)
  add_library(tourloop_${name} STATIC ${ARGN})
  tourloop_configure(tourloop_${name})
  add_dependencies(tourloop_${name} tourloop_check_layers)
endfunction()
