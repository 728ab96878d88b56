// A context keeps one copy of each name, type, attribute and location, so their addresses stand
// for them. A value is known by the hash of all that came before its definition.
#include "tools/verify/fingerprint.h"

#include "dialect/counters.h"
#include "support/map.h"

typedef struct Hasher {
  MvslArena arena;
  MvslMap values;
  uint64_t hash;
} Hasher;

static void add(Hasher *hasher, uint64_t word) { hasher->hash = mvsl_mix(hasher->hash, word); }

static void add_address(Hasher *hasher, const void *address) { add(hasher, (uintptr_t)address); }

static void add_definition(Hasher *hasher, MlirValue value) {
  add_address(hasher, mlirValueGetType(value).ptr);
  uint64_t *identity = MVSL_NEW(&hasher->arena, uint64_t);
  *identity = hasher->hash;
  mvsl_map_put(&hasher->arena, &hasher->values, value.ptr, identity);
}

static void add_op(Hasher *hasher, MlirOperation op);

static void add_region(Hasher *hasher, MlirRegion region) {
  for (MlirBlock block = mlirRegionGetFirstBlock(region); block.ptr;
       block = mlirBlockGetNextInRegion(block)) {
    for (intptr_t i = 0; i < mlirBlockGetNumArguments(block); i++)
      add_definition(hasher, mlirBlockGetArgument(block, i));
    MVSL_EACH_OP (op, block) {
      add_op(hasher, op);
    }
  }
  add(hasher, 0);
}

static void add_op(Hasher *hasher, MlirOperation op) {
  add_address(hasher, mlirOperationGetName(op).ptr);
  add_address(hasher, mlirOperationGetLocation(op).ptr);
  for (intptr_t i = mlirOperationGetNumAttributes(op) - 1; i >= 0; i--) {
    MlirNamedAttribute attribute = mlirOperationGetAttribute(op, i);
    // The list is there whether or not its pass has done anything.
    if (mlirStringRefEqual(mlirIdentifierStr(attribute.name), mvsl_string(MVSL_ADDED_COUNTERS)))
      continue;
    add_address(hasher, attribute.name.ptr);
    add_address(hasher, attribute.attribute.ptr);
  }
  for (int i = 0; i < mvsl_operand_count(op); i++) {
    const uint64_t *identity = mvsl_map_get(&hasher->values, mvsl_operand(op, i).ptr);
    add(hasher, identity ? *identity : 0);
  }
  for (intptr_t i = 0; i < mlirOperationGetNumResults(op); i++)
    add_definition(hasher, mlirOperationGetResult(op, i));
  for (intptr_t i = 0; i < mlirOperationGetNumRegions(op); i++)
    add_region(hasher, mlirOperationGetRegion(op, i));
}

uint64_t mvsl_fingerprint(MlirOperation op) {
  Hasher hasher = {0};
  add_op(&hasher, op);
  mvsl_arena_release(&hasher.arena);
  return hasher.hash;
}

uint64_t mvsl_fingerprint_bytes(const char *bytes, size_t size) {
  uint64_t hash = 0;
  for (size_t i = 0; i < size; i++)
    hash = mvsl_mix(hash, (unsigned char)bytes[i]);
  return hash;
}
