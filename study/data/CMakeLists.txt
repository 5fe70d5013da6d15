target_sources(tourloop_study PRIVATE fit.cpp import.cpp)
