#ifndef MVSL_SUPPORT_POSITION_H
#define MVSL_SUPPORT_POSITION_H

// A place in a source text. Both count from 1, and columns count characters.
typedef struct MvslPosition {
  int line, column;
} MvslPosition;

#endif
