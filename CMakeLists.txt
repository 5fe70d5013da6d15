cmake_minimum_required(VERSION 3.25)
project(tourloop VERSION 0.3.0 LANGUAGES C CXX
        DESCRIPTION "Closed-loop routing against fixed schedules under uncertain traffic")

option(TOURLOOP_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(TOURLOOP_BUILD_PYTHON "Build the Python package, which needs Python's headers and nanobind" OFF)
set(TOURLOOP_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH "Public data and cases that some tests read")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, Debug or None" FORCE)
endif()

if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)  # Boost is found by its own package file.
endif()

if(PROJECT_IS_TOP_LEVEL AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  find_program(TOURLOOP_CCACHE ccache)
  if(TOURLOOP_CCACHE)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${TOURLOOP_CCACHE})
  endif()
endif()

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

add_subdirectory(base)
add_subdirectory(sim)
add_subdirectory(policies)
add_subdirectory(policies/user)
add_subdirectory(scenarios)
add_subdirectory(analysis)
add_subdirectory(study)
add_subdirectory(library)

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(cli)
  include(cmake/Install.cmake)
  include(cmake/Package.cmake)
  if(TOURLOOP_BUILD_PYTHON)
    add_subdirectory(python)  # After Package.cmake, which packs the components that exist by then.
  endif()
else()
  add_subdirectory(cli EXCLUDE_FROM_ALL)
endif()

if(TOURLOOP_BUILD_TESTS)
  enable_testing()
  add_subdirectory(examples/plugin)
  # scripts/check-install builds these against the installed tree. They are here for clang-tidy.
  add_subdirectory(examples/library EXCLUDE_FROM_ALL)
  add_subdirectory(bench)
  add_subdirectory(fuzz)
  add_subdirectory(tests)
endif()
