cmake_minimum_required(VERSION 3.25)
project(tourloop_examples LANGUAGES CXX)

if(NOT TARGET tourloop::tourloop)
  find_package(tourloop 0.1 REQUIRED)
endif()

foreach(example dispatcher experiment)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE tourloop::tourloop)
endforeach()
