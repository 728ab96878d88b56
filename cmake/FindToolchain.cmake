# Finds LLVM 22 through its llvm-config, since other versions may come first on PATH, and makes
# its clang the default compiler.
find_program(MVSL_LLVM_CONFIG NAMES llvm-config-22 llvm-config DOC "llvm-config of LLVM 22")
if(NOT MVSL_LLVM_CONFIG)
  message(FATAL_ERROR "LLVM 22 was not found: install it, or set -DMVSL_LLVM_CONFIG=PATH")
endif()

foreach(query version bindir libdir includedir cmakedir)
  string(TOUPPER ${query} name)
  execute_process(COMMAND "${MVSL_LLVM_CONFIG}" --${query} OUTPUT_VARIABLE MVSL_LLVM_${name}
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
endforeach()
if(NOT MVSL_LLVM_VERSION MATCHES "^22\\.")
  message(FATAL_ERROR "${MVSL_LLVM_CONFIG} is LLVM ${MVSL_LLVM_VERSION}, but 22 is needed: "
                      "set -DMVSL_LLVM_CONFIG=PATH")
endif()

# Whatever compiles the project, the runtime's bitcode must come from this clang.
find_program(MVSL_CLANG clang PATHS "${MVSL_LLVM_BINDIR}" NO_DEFAULT_PATH REQUIRED)
if(NOT CMAKE_C_COMPILER AND NOT DEFINED ENV{CC})
  set(CMAKE_C_COMPILER "${MVSL_CLANG}")
endif()
if(NOT CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
  set(CMAKE_CXX_COMPILER "${MVSL_LLVM_BINDIR}/clang++")
endif()
