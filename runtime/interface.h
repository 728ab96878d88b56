// What a file for --runtime=FILE.c may define. docs/runtime.md is the tutorial.
//
// A routine that the file leaves out stays ours. The file is compiled alone, so it can include only
// this header and the system's, and call only libc, libm and the two functions at the end. It can
// have no constructors, destructors or thread-local variables. Its routines are inlined into the
// program, except those that it marks `noinline`. The program calls them from one thread.
#ifndef MVSL_RUNTIME_INTERFACE_H
#define MVSL_RUNTIME_INTERFACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// ==== A run ====
//
// One process may run a program many times, and static variables keep their values. A run that
// fails never reaches its end, so `begin` must forget all state, and free nothing.
void mvsl_runtime_begin(void);

// By now the program has freed every block. Give back here what you have kept.
void mvsl_runtime_end(void);

// ==== Blocks ====
//
// Every block on the heap comes from `allocate` and goes to `free`, with the same size. If the file
// defines either, nothing is reallocated: a buffer grows by allocating, copying and freeing.
//
// Passes spare a program these calls. To see more of them, turn the passes off:
//   - `pool`, `recycle` and `reuse-boxes` keep a dead block and use it for another buffer;
//   - buffers on the stack or in a frame, static ones and the empty one have no block.
// Under --audit, the pool trades each block that it keeps for a new one.

// Gives `size` bytes, aligned to 16 as by malloc, or null to end the run for want of memory.
void *mvsl_runtime_allocate(size_t size);

// The elements have been destroyed, and all of the block is yours to overwrite.
void mvsl_runtime_free(void *block, size_t size);

// ==== References ====
//
// Each buffer has one word for its count of references, to be accessed only as an int64_t. Ours
// holds the number of holders. A file that defines all three routines may encode it otherwise, but:
//   - 1 means one holder. A buffer starts so, without a call. Once it has one holder or none, the
//     program may move it, set its word to 1 again, or free it, also without a call.
//   - 0 marks static buffers and the empty one, for which these routines are never called. The
//     audit marks freed ones with bytes of 0xDE. Leave neither in a buffer that has a holder.
//   - Both answers must be exact. Passes prove buffers unique and leave out the test, and a buffer
//     may be on the stack, where it cannot outlive its last holder.
//
// Every other change of the word, and every test for one holder, is a call of these. That includes
// the tests before a buffer is reserved, trimmed or recycled, and those of the audit, which
// `uniqueness_checks` does not count. Eager memory shares nothing, and calls none of the three.
// --atomic changes only those that stay ours.

// Adds a holder.
void mvsl_runtime_retain(int64_t *references);

// Takes a holder away, and gives whether it was the last. If so, the word may be left as anything.
bool mvsl_runtime_release(int64_t *references);

// Whether there is exactly one holder.
bool mvsl_runtime_is_unique(const int64_t *references);

// ==== What the file may call ====
//
// Our heap, which is that of --allocator or of --audit, and serves as `allocate` or `free` if the
// file leaves that out. The counters `allocations`, `frees`, `bytes_allocated` and `peak_bytes`,
// and the audit's search for leaks, see only what passes through these two.

// Never gives null. `size` must not be 0.
void *mvsl_heap_allocate(size_t size);

// `size` must be that with which the block was allocated.
void mvsl_heap_free(void *block, size_t size);

#endif
