tourloop_layer(cli
  arguments.cpp
  check.cpp
  check_report.cpp
  commands.cpp
  fit.cpp
  help.cpp
  import.cpp
  json_documents.cpp
  merge.cpp
  output.cpp
  parser.cpp
  policies.cpp
  policy_flags.cpp
  program.cpp
  progress_line.cpp
  run.cpp
  run_signals.cpp
  run_study.cpp
  run_sweep.cpp
  scenario_flags.cpp
  solve.cpp
  solve_text.cpp
  trace.cpp
  trace_text.cpp
)
target_link_libraries(tourloop_cli PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
target_link_libraries(tourloop_cli PUBLIC tourloop_analysis tourloop_scenarios tourloop_simgrid tourloop_user_policies)
# Nothing here is hot, and the parser and the JSON take twice as long to compile at -O3.
target_compile_options(tourloop_cli PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(tourloop main.cpp)
tourloop_configure(tourloop)
target_link_libraries(tourloop PRIVATE tourloop_cli)
set_target_properties(tourloop PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(tourloop_manuals manuals.cpp)
tourloop_configure(tourloop_manuals)
target_compile_options(tourloop_manuals PRIVATE -O0)
target_link_libraries(tourloop_manuals PRIVATE tourloop_cli)

add_subdirectory(mpi)
