set(public_headers $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# tourloop::tourloop is shared, so that its users need none of the packages that it is built with.
add_library(tourloop_library SHARED tourloop.cpp)
add_library(tourloop::tourloop ALIAS tourloop_library)
tourloop_configure(tourloop_library)
target_include_directories(tourloop_library INTERFACE ${public_headers})
target_link_libraries(tourloop_library PRIVATE "$<LINK_LIBRARY:WHOLE_ARCHIVE,tourloop_study>")
target_link_options(tourloop_library PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
set_target_properties(tourloop_library PROPERTIES
  OUTPUT_NAME tourloop
  EXPORT_NAME tourloop
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
  INSTALL_RPATH $ORIGIN
  BUILD_WITH_INSTALL_RPATH ON
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

# tourloop::plugin is the headers alone: a plug-in links to nothing.
add_library(tourloop_plugin INTERFACE)
add_library(tourloop::plugin ALIAS tourloop_plugin)
target_include_directories(tourloop_plugin INTERFACE ${public_headers})
target_compile_features(tourloop_plugin INTERFACE cxx_std_20)
set_target_properties(tourloop_plugin PROPERTIES EXPORT_NAME plugin)
