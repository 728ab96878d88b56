// Diagnostics about IR, sent to the context's handlers.
#ifndef MVSL_DIALECT_REPORT_H
#define MVSL_DIALECT_REPORT_H

#include "support/position.h"

#include <mlir-c/IR.h>
#include <stdbool.h>

// Emits an error or a remark, with a note if `note` is not null.
void mvsl_emit(bool is_error, MlirLocation where, const char *message, MlirLocation note_where,
               const char *note);

// Emits an error that starts with the op's name. Gives false, for the verifier to return.
bool mvsl_op_error(MlirOperation op, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Finds the file and position in a location. The position is 0:0 if there is none.
MvslPosition mvsl_position(MlirLocation location, MlirStringRef *file);

#endif
