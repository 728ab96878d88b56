// Checking preconditions that are about an op. support/misuse.h says what a breach does.
#ifndef MVSL_DIALECT_MISUSE_H
#define MVSL_DIALECT_MISUSE_H

#include "support/misuse.h"

#include <mlir-c/IR.h>

// Reports that `function` was misused on `op`, which may be null.
__attribute__((noreturn, cold, format(printf, 3, 4))) void
mvsl_misuse(const char *function, MlirOperation op, const char *format, ...);

// Ends the process unless `condition` holds. The rest is as for printf, and says what is wrong.
#define MVSL_REQUIRE_OF(op, condition, ...)                                                        \
  ((condition) ? (void)0 : mvsl_misuse(__func__, op, __VA_ARGS__))

#define MVSL_REQUIRE_OP(op) MVSL_REQUIRE((op).ptr, "the op is null, or that of a stale node")

#endif
