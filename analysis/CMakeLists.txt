tourloop_layer(analysis
  format.cpp
  table.cpp)
