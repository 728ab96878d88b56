# The tutorial's test builds the example as a user would. This holds it to the project's warnings,
# and tells clang-tidy how to read it and the other plugins here.
foreach(source "${PROJECT_SOURCE_DIR}/examples/plugin/early_count.c"
               "${PROJECT_SOURCE_DIR}/examples/plugin/count_checks.c" Inputs/tallies.c
               "${PROJECT_SOURCE_DIR}/examples/plugin/silent_stores.c" Inputs/choice.c
               Inputs/faulty.c Inputs/lax.c Inputs/loads.c Inputs/misuse.c Inputs/pair.c)
  get_filename_component(name "${source}" NAME_WE)
  add_library(mvsl-plugin-${name} MODULE "${source}")
  set_target_properties(mvsl-plugin-${name} PROPERTIES PREFIX "" OUTPUT_NAME ${name}
                        LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  target_include_directories(mvsl-plugin-${name} PRIVATE "${PROJECT_BINARY_DIR}/include")
  target_link_libraries(mvsl-plugin-${name} PRIVATE mvsl-library)
  add_dependencies(mvsl-plugin-${name} mvsl-driver)
endforeach()
