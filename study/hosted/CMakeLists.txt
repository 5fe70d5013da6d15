# For a front in another language, so it is built only with one. It is apart from study, which is built at -O1.
tourloop_layer(hosted episodes.cpp hosted_policy.cpp relay.cpp scenario_text.cpp)
target_link_libraries(tourloop_hosted PUBLIC tourloop_study PRIVATE tourloop_scenarios tourloop_sim Threads::Threads)
set_target_properties(tourloop_hosted PROPERTIES EXCLUDE_FROM_ALL ON)
