cmake_minimum_required(VERSION 3.25)
project(tourloop VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Closed-loop routing against fixed schedules under uncertain traffic")

option(TOURLOOP_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
set(TOURLOOP_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH "Public data and cases that some tests read")

include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

add_subdirectory(sim)
add_subdirectory(policies)
add_subdirectory(policies/user)
add_subdirectory(scenarios)
add_subdirectory(analysis)
add_subdirectory(cli)

if(TOURLOOP_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
