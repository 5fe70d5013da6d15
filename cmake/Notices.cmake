# Installs the licence notices of the libraries whose code is compiled into ours, wholly or through their headers.
# They are taken from the packages that the build used, so they are those of the very versions.

set(TOURLOOP_NOTICES_DIR /usr/share/doc CACHE PATH "Holds PACKAGE/copyright for each library that is compiled in")
set(compiled_in libboost-dev libboost${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR}-dev libcli11-dev libfmt-dev
                libhowardhinnant-date-dev libhwy-dev libjs-chart.js libpugixml-dev libsimgrid-dev libtbb-dev
                libyaml-cpp-dev nlohmann-json3-dev)

# Further arguments go to each install().
function(tourloop_install_notices component destination)
  install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${destination} RENAME copyright COMPONENT ${component} ${ARGN})
  foreach(package IN LISTS compiled_in)
    file(REAL_PATH ${TOURLOOP_NOTICES_DIR}/${package}/copyright notice)
    if(EXISTS ${notice})
      install(FILES ${notice} DESTINATION ${destination}/third-party RENAME ${package}.copyright
              COMPONENT ${component} ${ARGN})
    else()
      install(CODE "message(WARNING \"There is no ${notice}: add that licence notice before you pass this tree on\")"
              COMPONENT ${component} ${ARGN})
    endif()
  endforeach()
endfunction()
