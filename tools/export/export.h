// Writes a checked program as Swift or C++, the way a competent programmer of that language would.
// The results are the peers that compiled MVSL is measured against, so a needless copy is a fault.
//
// flow.h finds where a value can be borrowed or moved, and writer.h walks the tree, once for both
// languages. Run-time errors are not exported: a run that has one is undefined.
//
//   MVSL                     Swift                          C++
//   array, Any               Array, Any                     std::vector, unchecked; std::any
//   Int + - *                &+ &- &*                       unsigned, so no flag is needed
//   parameter                borrowed; __owned if kept      const&; by value if small or kept
//   constant bound to an     let                            const auto&
//     unchanging place
//   last use, if kept        consume, or an exchange        std::move
//                            with an empty value
//   `fun`, or a literal      a function that takes its      the same, and a template over the
//     bound by `let`         captures as parameters         functions that it is given
//   other function values    closures, non-escaping         lambdas; std::function where stored
//                            where they can be
//   self tail call           a loop                         a loop
//
// The file defines `int mvsl_peer_main(int argc, char **argv)`, which prints to C's stdout and can
// be called many times. `input` reads its arguments.
#ifndef MVSL_TOOLS_EXPORT_EXPORT_H
#define MVSL_TOOLS_EXPORT_EXPORT_H

#include "frontend/ast.h"
#include "support/source.h"

typedef enum MvslPeerLanguage { MVSL_PEER_SWIFT, MVSL_PEER_CPP } MvslPeerLanguage;

// Gives the text in `arena`, or null after naming to `errors` what cannot be exported.
const char *mvsl_export(MvslArena *arena, const MvslSource *source, const MvslProgram *program,
                        MvslPeerLanguage language, FILE *errors);

#endif
