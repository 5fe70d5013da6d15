find_program(TOURLOOP_PYTHON python3 HINTS /usr/bin REQUIRED)
tourloop_tests(released SOURCES programs_test.cpp stored_test.cpp LIBRARIES tourloop::tourloop nlohmann_json::nlohmann_json)
target_compile_definitions(released_tests PRIVATE PYTHON="${TOURLOOP_PYTHON}" BUILT_HERE="${CMAKE_CURRENT_BINARY_DIR}")
add_dependencies(released_tests tourloop)

foreach(version 0.1.0 0.2.0)
  set(release ${CMAKE_CURRENT_SOURCE_DIR}/${version})

  # Plug-ins as they were built then: they see that release's headers, and none of ours.
  add_library(example_plugin_${version} MODULE ${release}/examples/plugin/earliest_due.cpp)
  add_library(probe_plugin_${version} MODULE probe_plugin.cpp)
  foreach(plugin example_plugin_${version} probe_plugin_${version})
    target_include_directories(${plugin} PRIVATE ${release}/include)
    target_compile_features(${plugin} PRIVATE cxx_std_20)
    # Unoptimised, a plug-in calls every inline function by name, which is the harder case.
    target_compile_options(${plugin} PRIVATE ${quick_to_compile})
    add_dependencies(released_tests ${plugin})
  endforeach()

  # Programs of that time, built against today's library.
  foreach(example dispatcher experiment)
    add_executable(${example}_${version} ${release}/examples/library/${example}.cpp)
    target_link_libraries(${example}_${version} PRIVATE tourloop::tourloop)
    target_compile_options(${example}_${version} PRIVATE ${quick_to_compile})
    add_dependencies(released_tests ${example}_${version})
  endforeach()
endforeach()
