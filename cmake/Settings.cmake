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
endif()

find_library(MVSL_MLIR_LIBRARY MLIR PATHS "${MVSL_LLVM_LIBDIR}" NO_DEFAULT_PATH REQUIRED)
find_library(MVSL_LLVM_LIBRARY LLVM PATHS "${MVSL_LLVM_LIBDIR}" NO_DEFAULT_PATH REQUIRED)

# Compiles sources as the object library mvsl-NAME, and makes them part of libmvsl.
function(mvsl_component name)
  add_library(mvsl-${name} OBJECT ${ARGN})
  target_link_libraries(mvsl-library PRIVATE mvsl-${name})
endfunction()
