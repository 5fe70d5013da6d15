find_package(Catch2 REQUIRED)
include(Catch)

# For code that only drives the product. It compiles three times as fast as with the sanitizers.
set(quick_to_compile -O0 -fno-sanitize=all)
# Such code can't tell from the compiler that the product is sanitized.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address")
  add_compile_definitions(TOURLOOP_SANITIZED)
endif()

if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  add_library(tourloop_catch_main INTERFACE)
  target_link_libraries(tourloop_catch_main INTERFACE Catch2::Catch2WithMain)
else()
  add_library(tourloop_catch_main STATIC support/catch_main.cpp)
  target_link_libraries(tourloop_catch_main PUBLIC Catch2::Catch2)
  target_compile_options(tourloop_catch_main PRIVATE ${quick_to_compile})
endif()

add_library(tourloop_test_support STATIC support/program.cpp support/temp_folder.cpp)
tourloop_configure(tourloop_test_support)
target_compile_options(tourloop_test_support PRIVATE ${quick_to_compile})
target_compile_definitions(tourloop_test_support PRIVATE TOURLOOP_BINARY_DIR="${PROJECT_BINARY_DIR}"
                                                         TOURLOOP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# tourloop_tests(<name> SOURCES ... [SHARED_SOURCES ...] LIBRARIES ...) builds <name>_tests.
# SHARED_SOURCES read TOURLOOP_SHARED_DIR, and are left out where it is absent.
function(tourloop_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;SHARED_SOURCES;LIBRARIES")
  if(EXISTS "${TOURLOOP_SHARED_DIR}/cases")
    list(APPEND arg_SOURCES ${arg_SHARED_SOURCES})
  endif()
  add_executable(${name}_tests ${arg_SOURCES})
  tourloop_configure(${name}_tests)
  target_compile_options(${name}_tests PRIVATE $<$<CONFIG:Release>:-O1>)
  target_compile_definitions(${name}_tests PRIVATE TOURLOOP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                   TOURLOOP_SHARED_DIR="${TOURLOOP_SHARED_DIR}")
  target_link_libraries(${name}_tests PRIVATE tourloop_catch_main tourloop_test_support ${arg_LIBRARIES})
  catch_discover_tests(${name}_tests TEST_PREFIX "${name}: ")
endfunction()

add_subdirectory(base)
add_subdirectory(sim)
add_subdirectory(policies)
add_subdirectory(policies/user)
add_subdirectory(scenarios)
add_subdirectory(analysis)
add_subdirectory(study)
add_subdirectory(cli)
add_subdirectory(library)
add_subdirectory(released)
if(TOURLOOP_BUILD_PYTHON)
  add_subdirectory(python)
endif()

add_test(NAME "build: a folder can't use what it may not"
         COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/layers_test ${CMAKE_COMMAND} ${PROJECT_SOURCE_DIR}/cmake/CheckLayers.cmake)

foreach(driver cli_tests library_tests released_tests scenarios_tests user_tests)
  target_compile_options(${driver} PRIVATE ${quick_to_compile})
endforeach()
