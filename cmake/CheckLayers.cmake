# cmake -DROOT=CHECKOUT -P CheckLayers.cmake fails where a file uses what its folder may not.
# Every build runs it first. All folders may use themselves and the installed headers.

cmake_minimum_required(VERSION 3.25)

set(layers include base sim policies scenarios analysis study cli library python)
set(include_uses "")
set(base_uses "")
set(sim_uses base)
set(policies_uses base sim)
set(scenarios_uses base sim)
set(analysis_uses base sim)
set(study_uses base sim policies scenarios analysis)
set(cli_uses base study)
set(library_uses base study)
set(python_uses base study)

# What steps a day or draws one. analysis/ reads what was recorded, and plays no day.
set(plays_days "^sim/(engines/|traffic/|model/(tour|day_loop)\\.hpp)")

# Each of these libraries shows in one corner.
set(simgrid_corner sim/engines/simgrid/)
set(yaml-cpp_corner scenarios/tree/)
set(mpi.h_corner cli/mpi/)

# What a library keeps to itself, as a namespace or as a folder of headers. Its next release may change any of it.
set(library_insides "(::|#.*include.*/)(detail|details|internal|kernel|impl)(::|/)")
# A type that an installed header declares and leaves undefined is one of the program's own.
set(undefined_type "^(class|struct) [A-Za-z_]+;")

foreach(layer IN LISTS layers)
  file(GLOB_RECURSE files RELATIVE ${ROOT} ${ROOT}/${layer}/*.cpp ${ROOT}/${layer}/*.hpp)
  foreach(file IN LISTS files)
    file(STRINGS ${ROOT}/${file} lines REGEX "${library_insides}")
    if(lines)
      message(SEND_ERROR "${file} reaches into a library's insides; use its public interface: ${lines}")
    endif()
    if(layer STREQUAL "include")
      file(STRINGS ${ROOT}/${file} lines REGEX "${undefined_type}")
      if(lines)
        message(SEND_ERROR "${file} is installed, and names a type that isn't: ${lines}")
      endif()
    endif()
    file(STRINGS ${ROOT}/${file} lines REGEX "^ *# *include *[\"<]")
    foreach(line IN LISTS lines)
      string(REGEX MATCH "[\"<](([^/\">]*)[^\">]*)" match "${line}")
      set(header ${CMAKE_MATCH_1})
      set(top ${CMAKE_MATCH_2})
      if(header MATCHES "\\.\\./" OR top STREQUAL ".")
        message(SEND_ERROR "${file} includes ${header}: write the path from the project's root")
      elseif(top MATCHES "^(tests|bench|fuzz|examples)$" OR top IN_LIST layers)
        if(NOT top STREQUAL layer AND NOT top IN_LIST ${layer}_uses)
          message(SEND_ERROR "${file} includes ${header}, but ${layer}/ may not use ${top}/")
        elseif(layer STREQUAL "analysis" AND header MATCHES "${plays_days}")
          message(SEND_ERROR "${file} includes ${header}, but analysis/ plays no day; that belongs in study/")
        endif()
      elseif(DEFINED ${top}_corner AND NOT file MATCHES "^${${top}_corner}")
        message(SEND_ERROR "${file} includes ${header}, which only ${${top}_corner} may use")
      endif()
    endforeach()
  endforeach()
endforeach()
