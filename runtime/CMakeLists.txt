# The runtime is built three ways: buffer.c as bitcode, and the rest both into libmvsl, for the JIT,
# and as one object file for executables, which never has sanitizers.
set(sources audit.c births.c blame.c builtins.c counters.c errors.c interning.c large_blocks.c pool.c profile.c run.c
            stack.c waste.c)
set(headers abi.h heap.h large_blocks.h pool.h profile.h run.h state.h)
set(flags -std=gnu17 -O2 -fPIC -Wall -Wextra -Werror -D_GNU_SOURCE -I "${PROJECT_SOURCE_DIR}")
set(bitcode "${CMAKE_CURRENT_BINARY_DIR}/buffer.bc")
set(object "${CMAKE_CURRENT_BINARY_DIR}/runtime.o")

add_custom_command(
  OUTPUT "${bitcode}"
  COMMAND "${MVSL_CLANG}" ${flags} -fno-stack-protector -emit-llvm -c buffer.c -o "${bitcode}"
  DEPENDS buffer.c ${headers}
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  VERBATIM)
add_custom_command(
  OUTPUT "${object}"
  COMMAND "${MVSL_CLANG}" ${flags} -nostdlib -r ${sources} -o "${object}"
  DEPENDS ${sources} ${headers}
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  VERBATIM)

mvsl_component(runtime ${sources} embedded.c java.c)
set_source_files_properties(embedded.c PROPERTIES
  OBJECT_DEPENDS "${bitcode};${object}"
  COMPILE_DEFINITIONS "MVSL_BITCODE_PATH=\"${bitcode}\";MVSL_OBJECT_PATH=\"${object}\"")

# What programs for the JVM link is embedded as source, so that the build needs no JDK.
file(GLOB java_sources CONFIGURE_DEPENDS java/*.java)
set_source_files_properties(java.c PROPERTIES
  OBJECT_DEPENDS "${java_sources}"
  COMPILE_DEFINITIONS "MVSL_JAVA_FOLDER=\"${CMAKE_CURRENT_SOURCE_DIR}/java\"")
