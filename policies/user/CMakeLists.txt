tourloop_layer(user_policies
  external_policy.cpp
  guarded_policy.cpp
  line_process.cpp
  plugin_loader.cpp
  watchdog.cpp
)
target_link_libraries(tourloop_user_policies PUBLIC tourloop_policies tourloop_sim
                                             PRIVATE nlohmann_json::nlohmann_json Threads::Threads ${CMAKE_DL_LIBS})
target_compile_options(tourloop_user_policies PRIVATE $<$<CONFIG:Release>:-O2>)
# A plug-in links to nothing: the program that loads it supplies the members of Scenario and Registry.
target_link_options(tourloop_user_policies INTERFACE "LINKER:--export-dynamic-symbol=_ZNK8tourloop8Scenario*"
                                                     "LINKER:--export-dynamic-symbol=_ZN*8tourloop8Registry*")
