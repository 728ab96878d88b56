find_program(MVSL_TABLEGEN mlir-tblgen PATHS "${MVSL_LLVM_BINDIR}" NO_DEFAULT_PATH REQUIRED)

set(folder "${PROJECT_BINARY_DIR}/generated/dialect")
file(MAKE_DIRECTORY "${folder}")
set(generated)
foreach(entry Dialect.h.inc:dialect-decls Dialect.cpp.inc:dialect-defs Types.h.inc:typedef-decls
              Types.cpp.inc:typedef-defs Ops.h.inc:op-decls Ops.cpp.inc:op-defs
              reference.md:dialect-doc)
  string(REPLACE ":" ";" entry "${entry}")
  list(GET entry 0 file)
  list(GET entry 1 generator)
  add_custom_command(
    OUTPUT "${folder}/${file}"
    COMMAND "${MVSL_TABLEGEN}" --gen-${generator} -I "${PROJECT_SOURCE_DIR}"
            -I "${MVSL_LLVM_INCLUDEDIR}" "${CMAKE_CURRENT_SOURCE_DIR}/Ops.td" -o "${folder}/${file}"
    DEPENDS Ops.td Types.td
    VERBATIM)
  list(APPEND generated "${folder}/${file}")
endforeach()

mvsl_component(dialect
  arguments.c body.c borrows.c build.c claims.c context.c flow.c holders.c glue.cpp misuse.c module.c
  counters.c
  ops.c path.c report.c sizes.c stale.c types.c verify_op.c verify_ownership.c verify_structure.c
  certify/certify.c certify/knowledge.c certify/state.c certify/symbols.c ${generated})

# MLIR has no shared library of its C API. CMake's own targets for the archives would pull in a
# static MLIR, which must not be mixed with the shared one, so they are linked by path.
foreach(part IR Func SCF Arith Math UB)
  target_link_libraries(mvsl-library PRIVATE
                        "$<LINK_LIBRARY:WHOLE_ARCHIVE,${MVSL_LLVM_LIBDIR}/libMLIRCAPI${part}.a>")
endforeach()
target_link_libraries(mvsl-library PUBLIC "${MVSL_MLIR_LIBRARY}" "${MVSL_LLVM_LIBRARY}")
