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
function(mvsl_link_archives target)
  list(TRANSFORM ARGN REPLACE ".+" "${MVSL_LLVM_LIBDIR}/lib\\0.a" OUTPUT_VARIABLE archives)
  target_link_libraries(${target} PRIVATE ${archives} mvsl-library)
  set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX)
endfunction()

set(dialects MLIRCAPIControlFlow MLIRCAPIDLTI MLIRCAPILLVM)
add_library(mvsl-tool-dialects OBJECT mvsl-opt/dialects.c)

add_executable(mvsl-opt mvsl-opt/main.c $<TARGET_OBJECTS:mvsl-tool-dialects>)
mvsl_link_archives(mvsl-opt MLIRCAPITransforms ${dialects})

add_executable(mvsl-lsp-server
  mvsl-lsp-server/glue.cpp mvsl-lsp-server/main.c $<TARGET_OBJECTS:mvsl-tool-dialects>)
mvsl_link_archives(mvsl-lsp-server
  MLIRLspServerLib MLIRLspServerSupportLib LLVMSupportLSP ${dialects})
