# Builds tourloop as a part of another project: cmake -S . -B build -DTOURLOOP_REPOSITORY=URL
cmake_minimum_required(VERSION 3.25)
project(fetched_experiment LANGUAGES CXX)

set(TOURLOOP_REPOSITORY "" CACHE STRING "The URL of a git repository of tourloop")
set(TOURLOOP_REVISION main CACHE STRING "Its branch, tag or commit")

include(FetchContent)
FetchContent_Declare(tourloop GIT_REPOSITORY ${TOURLOOP_REPOSITORY} GIT_TAG ${TOURLOOP_REVISION})
FetchContent_MakeAvailable(tourloop)

add_executable(experiment ../library/experiment.cpp)
target_link_libraries(experiment PRIVATE tourloop::tourloop)
