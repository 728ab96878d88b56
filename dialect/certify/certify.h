// Proves of a module, for all inputs, that every write goes to a unique buffer.
//
// It runs forward through each function, once for each thing that callers know of its arguments.
// It shares no code with the analyses of the passes, and trusts nothing that they leave: an
// `assume_unique` and a claim (dialect/claims.h) are two more things to prove.
#ifndef MVSL_DIALECT_CERTIFY_CERTIFY_H
#define MVSL_DIALECT_CERTIFY_CERTIFY_H

#include "dialect/module.h"

// Counts of ops and claims, in the code that may run.
typedef struct MvslCertificate {
  int proved, unproved;
} MvslCertificate;

// The module must have passed the verifier. With `reports`, the first that is not proved is an
// MLIR error, with the reason.
MvslCertificate mvsl_certify(MvslModule *module, bool reports);

#endif
