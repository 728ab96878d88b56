// Writes a checked program as Swift or C++, the way a competent programmer of that language would.
// The results are the peers that compiled MVSL is measured against, so a needless copy is a fault.
//
// flow.h finds where a value can be borrowed or moved, and writer.h walks the tree, once for both
// languages. Run-time errors are not exported: a run that has one is undefined.
#ifndef MVSL_TOOLS_EXPORT_EXPORT_H
#define MVSL_TOOLS_EXPORT_EXPORT_H

#include "frontend/ast.h"
#include "support/source.h"

typedef enum MvslPeerLanguage { MVSL_PEER_SWIFT, MVSL_PEER_CPP } MvslPeerLanguage;

// Gives the text in `arena`, or null after naming to `errors` what cannot be exported.
const char *mvsl_export(MvslArena *arena, const MvslSource *source, const MvslProgram *program,
                        MvslPeerLanguage language, FILE *errors);

#endif
