foreach(tool enumerate explain export generate interpret mutate verify)
  file(GLOB sources CONFIGURE_DEPENDS ${tool}/*.c)
  add_library(mvsl-${tool} OBJECT ${sources})
  target_link_libraries(mvsl-${tool} PRIVATE mvsl-support)
  list(APPEND objects $<TARGET_OBJECTS:mvsl-${tool}>)
endforeach()

# All of `mvsl` but its main, so that a tool with passes of its own can have the same commands.
add_library(mvsl-commands STATIC
  mvsl/command_line.c mvsl/commands.c mvsl/emit.c mvsl/explain.c mvsl/testing.c ${objects})
target_link_libraries(mvsl-commands PUBLIC mvsl-library m "${MVSL_UTF8PROC_LIBRARY}")
add_executable(mvsl mvsl/main.c)
target_link_libraries(mvsl PRIVATE mvsl-commands)

# The archives are named by path, since their CMake targets would bring a second, static MLIR.
set(upstream Transforms ControlFlow DLTI LLVM)
list(TRANSFORM upstream REPLACE ".+" "${MVSL_LLVM_LIBDIR}/libMLIRCAPI\\0.a")
add_executable(mvsl-opt mvsl-opt/main.c)
set_target_properties(mvsl-opt PROPERTIES LINKER_LANGUAGE CXX)
target_link_libraries(mvsl-opt PRIVATE ${upstream} mvsl-library)
