include(report/Assets.cmake)

tourloop_layer(analysis
  bytes.cpp
  caveats.cpp
  csv.cpp
  exact_sum.cpp
  exhibits.cpp
  experiment.cpp
  files.cpp
  format.cpp
  histogram.cpp
  json_summary.cpp
  merge.cpp
  moments.cpp
  out_folder.cpp
  record.cpp
  report.cpp
  runner.cpp
  saved_state.cpp
  simulator.cpp
  statistics.cpp
  student.cpp
  table.cpp
  tally.cpp
  team.cpp
  text_summary.cpp
  wording.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/report_assets.cpp
)
target_link_libraries(tourloop_analysis PUBLIC tourloop_sim PRIVATE Boost::headers nlohmann_json::nlohmann_json)

# Only the accumulators see every day. The rest runs once, and compiles far faster with less optimisation.
target_compile_options(tourloop_analysis PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(exact_sum.cpp histogram.cpp moments.cpp tally.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
