// How deeply a program may nest. Walks over the tree and over types may recurse because of these
// limits, given a large stack: the commands run on one of 1 GiB.
#ifndef MVSL_FRONTEND_NESTING_H
#define MVSL_FRONTEND_NESTING_H

enum {
  // For each kind of bracket, branch or type, counted apart from the other kinds.
  MVSL_MAX_NESTING = 1000,
  // For expressions of all kinds together. It also bounds what nests without brackets, such as
  // `- - - x`, `f()()()` and `1 + let x = 1 in 1 + let …`.
  MVSL_MAX_EXPRESSION_DEPTH = 20000,
  // For the captures that functions hold only for the sake of functions inside them. Their number
  // is a product of variables and depth, so a small source could otherwise fill the memory.
  MVSL_MAX_FORWARDED_CAPTURES = 10000000,
};

#endif
