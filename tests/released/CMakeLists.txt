set(release ${CMAKE_CURRENT_SOURCE_DIR}/0.1.0)

# Plug-ins as they were built then: they see that release's headers, and none of ours.
add_library(released_example_plugin MODULE ${release}/examples/plugin/earliest_due.cpp)
add_library(released_probe_plugin MODULE probe_plugin.cpp)
foreach(plugin released_example_plugin released_probe_plugin)
  target_include_directories(${plugin} PRIVATE ${release}/include)
  target_compile_features(${plugin} PRIVATE cxx_std_20)
  # Unoptimised, a plug-in calls every inline function by name, which is the harder case.
  target_compile_options(${plugin} PRIVATE ${quick_to_compile})
endforeach()

# Programs of that time, built against today's library.
foreach(example dispatcher experiment)
  add_executable(released_${example} ${release}/examples/library/${example}.cpp)
  target_link_libraries(released_${example} PRIVATE tourloop::tourloop)
  target_compile_options(released_${example} PRIVATE ${quick_to_compile})
endforeach()

find_program(TOURLOOP_PYTHON python3 HINTS /usr/bin REQUIRED)
tourloop_tests(released SOURCES programs_test.cpp stored_test.cpp LIBRARIES tourloop::tourloop nlohmann_json::nlohmann_json)
target_compile_definitions(released_tests PRIVATE PYTHON="${TOURLOOP_PYTHON}"
                                                  EXAMPLE_PLUGIN="$<TARGET_FILE:released_example_plugin>"
                                                  PROBE_PLUGIN="$<TARGET_FILE:released_probe_plugin>"
                                                  DISPATCHER="$<TARGET_FILE:released_dispatcher>"
                                                  EXPERIMENT="$<TARGET_FILE:released_experiment>")
add_dependencies(released_tests tourloop released_example_plugin released_probe_plugin released_dispatcher
                 released_experiment)
