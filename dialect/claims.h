// What a pass claims of a function, for the certifier to prove. A premise says that some arrays of
// a parameter are unique at every call. A summary says so of the result, or of an inout parameter,
// at the return.
//
// Each is an attribute that lists paths. A path lists its steps: a field's number, or -1 for every
// element. So `{mvsl.premises = [array<i64: 2, -1>]}` is about every row of field 2.
#ifndef MVSL_DIALECT_CLAIMS_H
#define MVSL_DIALECT_CLAIMS_H

#include "dialect/body.h"

#define MVSL_PREMISES "mvsl.premises" // on a parameter
#define MVSL_SUMMARY "mvsl.summary"   // on a parameter, or for the result on the function

enum { MVSL_RESULT = -1 };

// Claims that the arrays at the steps of `path`, at any index, are unique in an owned or inout
// parameter. Only the steps matter, so the path may be of another version of the function.
void mvsl_claim_premise(MvslFunction *function, int parameter, const MvslPath *path);

// The same at the return, of an inout parameter or of MVSL_RESULT.
void mvsl_claim_summary(MvslFunction *function, int parameter, const MvslPath *path);

// Reading an attribute, which may be null: the number of its paths, and one as a part of `whole`.
int mvsl_claim_count(MlirAttribute claims);
MvslPath *mvsl_claimed_path(MlirAttribute claims, int index, MvslPath *whole);

// Whether each claim of the function leads to an array. Otherwise it is an MLIR error.
bool mvsl_verify_claims(const MvslFunction *function);

#endif
