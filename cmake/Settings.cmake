# Compiler settings and the helpers that the folders' CMakeLists use.
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 17)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")

add_compile_definitions(_GNU_SOURCE MVSL_VERSION="${PROJECT_VERSION}"
                        MVSL_LLVM_BINDIR="${MVSL_LLVM_BINDIR}")
add_compile_options(-Wall -Wextra -Werror -ffp-contract=off -fno-semantic-interposition)
# The glue only forwards, and MLIR's headers are slow to optimise.
add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-O1>)
include_directories("${PROJECT_SOURCE_DIR}")
include_directories(SYSTEM "${PROJECT_BINARY_DIR}/generated" "${MVSL_LLVM_INCLUDEDIR}")

if(MVSL_SANITIZE)
  add_compile_definitions(MVSL_SANITIZE)
  add_compile_options(-g1 -O1 -fno-omit-frame-pointer
                      "$<$<COMPILE_LANGUAGE:C>:-fsanitize=address,undefined;-fno-sanitize-recover=all>")
  add_link_options(-fsanitize=address,undefined)
  # GNU ld takes seconds to read the symbols of MLIR and LLVM, for each command and plugin.
  if(CMAKE_C_COMPILER_ID STREQUAL "Clang" AND EXISTS "${MVSL_LLVM_BINDIR}/ld.lld")
    add_link_options("--ld-path=${MVSL_LLVM_BINDIR}/ld.lld")
    # lld would let a name of the commands' own take the place of the same name inside libmvsl.
    add_link_options(LINKER:--exclude-libs,libmvsl-commands.a)
  endif()
endif()

find_library(MVSL_MLIR_LIBRARY MLIR PATHS "${MVSL_LLVM_LIBDIR}" NO_DEFAULT_PATH REQUIRED)
find_library(MVSL_LLVM_LIBRARY LLVM PATHS "${MVSL_LLVM_LIBDIR}" NO_DEFAULT_PATH REQUIRED)

# C++ is never instrumented, and takes as long to compile as all the C. So the plain build is asked
# to bring its object up to date, and that is linked.
function(mvsl_link_plain_glue name)
  set(object "${MVSL_GLUE_FROM}/${name}/CMakeFiles/mvsl-${name}.dir/glue.cpp.o")
  add_custom_target(mvsl-${name}-glue
    COMMAND "${CMAKE_COMMAND}" --build "${MVSL_GLUE_FROM}" --target mvsl-${name}
    BYPRODUCTS "${object}"
    USES_TERMINAL # which also keeps two of these from running in that folder at once
    VERBATIM)
  add_dependencies(mvsl-library mvsl-${name}-glue)
  target_link_libraries(mvsl-library PRIVATE "${object}")
endfunction()

# Compiles sources as the object library mvsl-NAME, and makes them part of libmvsl.
function(mvsl_component name)
  set(sources ${ARGN})
  if(MVSL_GLUE_FROM AND "glue.cpp" IN_LIST sources)
    list(REMOVE_ITEM sources glue.cpp)
    mvsl_link_plain_glue(${name})
  endif()
  add_library(mvsl-${name} OBJECT ${sources})
  target_link_libraries(mvsl-library PRIVATE mvsl-${name})
endfunction()
