include "dialect/Types.td"
include "mlir/Interfaces/SideEffectInterfaces.td"

// Every op's verifier is mvsl_verify_op, in C.
class Mvsl_Op<string keyword, list<Trait> traits> : Op<Mvsl_Dialect, keyword, traits> {
  let hasVerifier = 1;
  let extraClassDefinition = [{
    ::llvm::LogicalResult $cppClass::verify() {
      return ::llvm::success(mvsl_verify_op(wrap(getOperation())));
    }
  }];
}

// Upstream passes may merge or drop these.
class Mvsl_PureOp<string keyword> : Mvsl_Op<keyword, [Pure]>;
class Mvsl_ReadOp<string keyword> : Mvsl_Op<keyword, [MemoryEffects<[MemRead]>]>;
// Whatever gives or takes ownership, writes, prints or may fail must stay as it is.
class Mvsl_EffectOp<string keyword> : Mvsl_Op<keyword, [MemoryEffects<[MemRead, MemWrite]>]>;

defvar Name = OptionalAttr<StrAttr>;

//===- Places -------------------------------------------------------------------------------===//

def Mvsl_VarOp : Mvsl_Op<"var", []> {
  let summary = "A new, empty place";
  let description = [{ It must be empty again at the end of its block, unless it is trivial. }];
  let arguments = (ins Name:$name);
  let results = (outs Res<Mvsl_Place, "", [MemAlloc]>:$place);
  let assemblyFormat = "($name^)? attr-dict `:` type($place)";
}

def Mvsl_FieldOp : Mvsl_PureOp<"field"> {
  let summary = "The place of a struct's field";
  let arguments = (ins Mvsl_Source:$base, I64Attr:$field);
  let results = (outs Mvsl_Place:$place);
  let assemblyFormat = "$base `[` $field `]` attr-dict `:` type($base) `->` type($place)";
}

def Mvsl_ElementOp : Mvsl_PureOp<"element"> {
  let summary = "The place of an array's element";
  let description = [{ The index must be in range when the place is used: see `mvsl.check_index`. }];
  let arguments = (ins Mvsl_Source:$base, I64:$index);
  let results = (outs Mvsl_Place:$place);
  let assemblyFormat = "$base `[` $index `]` attr-dict `:` type($base) `->` type($place)";
}

class Mvsl_InsideOp<string keyword> : Mvsl_PureOp<keyword> {
  let arguments = (ins Mvsl_Source:$base);
  let results = (outs Mvsl_Place:$place);
  let assemblyFormat = "$base attr-dict `:` type($base) `->` type($place)";
}

def Mvsl_EnvironmentOp : Mvsl_InsideOp<"environment"> {
  let summary = "The read-only place of a closure's captures";
  let description = [{ The closure must have been made with an environment of this type. }];
}

def Mvsl_PayloadOp : Mvsl_InsideOp<"payload"> {
  let summary = "The place of what an Any holds, which only `mvsl.take` may change";
  let description = [{ The Any must hold this type when the place is used: see `mvsl.check_cast`. }];
}

def Mvsl_LoadOp : Mvsl_ReadOp<"load"> {
  let summary = "Reads a trivial value";
  let arguments = (ins Mvsl_Place:$place);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = "$place attr-dict `:` type($place) `->` type($result)";
}

def Mvsl_StoreOp : Mvsl_EffectOp<"store"> {
  let summary = "Consumes a value and puts it in a place";
  let description = [{
    Unless the value is trivial, the place must be empty. Every array on the way must be unique.
  }];
  let arguments = (ins Mvsl_Value:$value, Mvsl_Place:$place);
  let assemblyFormat = "$value `to` $place attr-dict `:` type($value) `to` type($place)";
}

def Mvsl_LoadAtOp : Mvsl_ReadOp<"load_at"> {
  let summary = "Reads a part of a flat array, at indices that need not be constants";
  let description = [{
    Each step is the number of a field, or -1 for the next of the indices, which must be in range: see
    `mvsl.check_range`. The first step is -1. To analyses this reads all of `base`.
  }];
  let arguments = (ins Mvsl_Source:$base, Variadic<I64>:$indices, DenseI64ArrayAttr:$steps);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = [{
    $base `[` $indices `]` `along` $steps attr-dict `:` type($base) `->` type($result)
  }];
}

def Mvsl_StoreAtOp : Mvsl_EffectOp<"store_at"> {
  let summary = "Writes the part that `mvsl.load_at` reads";
  let description = [{ To analyses this reads and writes all of the place. }];
  let arguments = (ins Mvsl_Value:$value, Mvsl_Place:$place, Variadic<I64>:$indices,
                       DenseI64ArrayAttr:$steps);
  let assemblyFormat = [{
    $value `to` $place `[` $indices `]` `along` $steps attr-dict `:` type($value) `to` type($place)
  }];
}

//===- Ownership ----------------------------------------------------------------------------===//

// With a name, the result is the constant of that name. Without one it is a temporary.
class Mvsl_TransferOp<string keyword, list<MemoryEffect> effects>
    : Mvsl_Op<keyword, [MemoryEffects<effects>]> {
  let arguments = (ins Mvsl_Source:$source, Name:$name);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = "$source (`as` $name^)? attr-dict `:` type($source) `->` type($result)";
}

def Mvsl_CopyOp : Mvsl_TransferOp<"copy", [MemRead, MemWrite]> {
  let summary = "Makes an independent, owned value";
  let description = [{
    Whether this duplicates buffers or shares them is up to the memory model. With `as "name"` the
    result is a constant of the program, here and in `move`, `take` and `borrow`. Without, it is a
    temporary.
  }];
}

def Mvsl_MoveOp : Mvsl_TransferOp<"move", [MemRead, MemWrite]> {
  let summary = "Takes a value and leaves its source empty";
  let description = [{
    Moving out of an element is a write: the arrays on the way must be unique, and a store in the
    same block must fill the element before anything else reaches it.
  }];
}

def Mvsl_TakeOp : Mvsl_TransferOp<"take", [MemRead, MemWrite]> {
  let summary = "Moves out of an element or a payload if that needs no duplicate, and copies otherwise";
  let description = [{
    If the arrays and boxes on the way are unique, the part is moved and the value of `mvsl.empty` is
    left in its place. Only for a part that is never read again.
  }];
}

def Mvsl_BorrowOp : Mvsl_TransferOp<"borrow", [MemRead]> {
  let summary = "Gives a value without owning it";
  let description = [{ A part of the result may be used only while that of the source stays intact. }];
}

class Mvsl_OnSourceOp<string keyword> : Mvsl_EffectOp<keyword> {
  let arguments = (ins Mvsl_Source:$source);
  let assemblyFormat = "$source attr-dict `:` type($source)";
}

def Mvsl_DestroyOp : Mvsl_OnSourceOp<"destroy"> {
  let summary = "Ends an owned value, or empties a place";
}

def Mvsl_EmptyOp : Mvsl_EffectOp<"empty"> {
  let summary = "An owned placeholder that holds no memory";
  let description = [{
    Its arrays are empty, its numbers zero and its Anys the Int 0. Calling one of its closures is a
    run-time error, and `uncalled` promises that this never happens. `unread` promises that the
    program would do the same with any other value in its place.
  }];
  let arguments = (ins UnitAttr:$uncalled, UnitAttr:$unread);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = "(`uncalled` $uncalled^)? attr-dict `:` type($result)";
}

//===- Uniqueness ---------------------------------------------------------------------------===//

class Mvsl_OnArrayPlaceOp<string keyword> : Mvsl_EffectOp<keyword> {
  let arguments = (ins Mvsl_Place:$place);
  let assemblyFormat = "$place attr-dict `:` type($place)";
}

def Mvsl_MakeUniqueOp : Mvsl_EffectOp<"make_unique"> {
  let summary = "Duplicates an array's buffer if it is shared";
  let description = [{
    The arrays on the way to the place must be unique already. A duplicate uses `spare` as
    `mvsl.refill` does.
  }];
  let arguments = (ins Mvsl_Place:$place, Optional<Mvsl_Place>:$spare);
  let assemblyFormat = "$place (`in` $spare^)? attr-dict `:` type($place) (`,` type($spare)^)?";
}

def Mvsl_AssumeUniqueOp : Mvsl_OnArrayPlaceOp<"assume_unique"> {
  let summary = "States that an array's buffer is not shared";
  let description = [{ It costs nothing, and `--audit` tests it. }];
}

def Mvsl_IsUniqueOp : Mvsl_ReadOp<"is_unique"> {
  let summary = "Tests whether an array's buffer is not shared";
  let arguments = (ins Mvsl_Place:$place);
  let results = (outs I1:$result);
  let assemblyFormat = "$place attr-dict `:` type($place)";
}

//===- Arrays -------------------------------------------------------------------------------===//

def Mvsl_ArrayOp : Mvsl_EffectOp<"array"> {
  let summary = "Consumes elements and makes an array of them";
  let description = [{
    `constant` marks a literal that the source spells out in full. With `stack`, the buffer is in the
    function's frame, and every value that holds it must end before the op's block does.
  }];
  let arguments = (ins Variadic<Mvsl_Value>:$elements, UnitAttr:$constant, UnitAttr:$stack);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = [{
    (`constant` $constant^)? (`stack` $stack^)? ` ` `[` $elements `]` attr-dict
    `:` functional-type($elements, $result)
  }];
}

def Mvsl_RepeatOp : Mvsl_EffectOp<"repeat"> {
  let summary = "Consumes a value and makes an array of copies of it";
  let description = [{
    Fails if the count is negative. `spare` is as for `mvsl.refill`. `stack` is as for `mvsl.array`,
    and needs a constant count.
    `unfilled` promises that each trivial element is stored before it is read.
  }];
  let arguments = (ins Mvsl_Value:$element, I64:$count, Optional<Mvsl_Place>:$spare, UnitAttr:$stack,
                       UnitAttr:$unfilled);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = [{
    (`stack` $stack^)? $element `,` $count (`in` $spare^)? attr-dict
    `:` type($element) (`,` type($spare)^)? `->` type($result)
  }];
}

def Mvsl_RefillOp : Mvsl_EffectOp<"refill"> {
  let summary = "Like `mvsl.array`, in the buffer of a spare if that fits";
  let description = [{
    The spare is left an empty array. Its buffer is taken if it is unique, holds no elements, and is
    large enough but not far too large. Otherwise it is destroyed.
  }];
  let arguments = (ins Variadic<Mvsl_Value>:$elements, Mvsl_Place:$spare, UnitAttr:$constant);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = [{
    (`constant` $constant^)? ` ` `[` $elements `]` `in` $spare attr-dict
    `:` functional-type(operands, results)
  }];
}

def Mvsl_RetireOp : Mvsl_EffectOp<"retire"> {
  let summary = "Destroys an array, and keeps its buffer as a spare if that would have been freed";
  let description = [{ The spare then is an empty array with room, and what it held is destroyed. }];
  let arguments = (ins Mvsl_Value:$array, Mvsl_Place:$spare);
  let assemblyFormat = "$array `to` $spare attr-dict `:` type($array) `to` type($spare)";
}

def Mvsl_StaticOp : Mvsl_PureOp<"static"> {
  let summary = "An immortal array, as a borrowed value";
  let description = [{ Arrays and structs are written as lists of their parts. }];
  let arguments = (ins ArrayAttr:$value);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = "$value attr-dict `:` type($result)";
}

def Mvsl_CountOp : Mvsl_ReadOp<"count"> {
  let summary = "The number of elements";
  let arguments = (ins Mvsl_Source:$array);
  let results = (outs I64:$result);
  let assemblyFormat = "$array attr-dict `:` type($array)";
}

def Mvsl_CheckIndexOp : Mvsl_EffectOp<"check_index"> {
  let summary = "Fails if an index is out of range";
  let arguments = (ins Mvsl_Source:$array, I64:$index);
  let assemblyFormat = "$array `[` $index `]` attr-dict `:` type($array)";
}

def Mvsl_CheckRangeOp : Mvsl_EffectOp<"check_range"> {
  let summary = "Fails as `mvsl.check_index` does, for an array of which only the count is left";
  let arguments = (ins I64:$index, I64:$count);
  let assemblyFormat = "$index `,` $count attr-dict";
}

def Mvsl_AppendOp : Mvsl_EffectOp<"append"> {
  let summary = "Consumes a value, adds it to a unique array, and gives the new count";
  let description = [{ `fits` promises that the buffer has room, which `--audit` tests. }];
  let arguments = (ins Mvsl_Value:$element, Mvsl_Place:$place, UnitAttr:$fits);
  let results = (outs I64:$count);
  let assemblyFormat = [{
    (`fits` $fits^)? $element `to` $place attr-dict `:` type($element) `to` type($place)
  }];
}

def Mvsl_ReserveOp : Mvsl_EffectOp<"reserve"> {
  let summary = "Asks for room to append that many elements, and gives the room that there is";
  let description = [{
    The array keeps its value. Nothing happens if its buffer is shared, or if the request is not
    positive, is over 256 MiB or is more than the system has. A shared buffer has no room.
    With `trims` the buffer does not grow. It gives back its room beyond the request, if less than a
    quarter of it would be used.
  }];
  let arguments = (ins I64:$more, Mvsl_Place:$place, UnitAttr:$trims);
  let results = (outs I64:$room);
  let assemblyFormat = "$more `in` $place attr-dict `:` type($place)";
}

def Mvsl_PopOp : Mvsl_EffectOp<"pop"> {
  let summary = "Moves the last element out of a unique array, or fails if there is none";
  let arguments = (ins Mvsl_Place:$place);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = "$place attr-dict `:` type($place) `->` type($result)";
}

//===- Structs, closures and Any ------------------------------------------------------------===//

def Mvsl_StructOp : Mvsl_EffectOp<"struct"> {
  let summary = "Consumes fields and makes a struct of them";
  let arguments = (ins Variadic<Mvsl_Value>:$fields);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = "`(` $fields `)` attr-dict `:` functional-type($fields, $result)";
}

def Mvsl_ClosureOp : Mvsl_EffectOp<"closure"> {
  let summary = "Consumes an environment, if there is one, and makes a function value";
  let description = [{
    The code takes the closure's parameters, none of them owned, and then borrows the environment.
    Two closures are equal when their identities and their environments are. `stack` is as for
    `mvsl.array`.
  }];
  let arguments = (ins FlatSymbolRefAttr:$code, Optional<Mvsl_Value>:$environment,
                       StrAttr:$identity, UnitAttr:$stack);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = [{
    (`stack` $stack^)? $code `(` $environment `)` `identity` $identity attr-dict
    `:` functional-type(operands, results)
  }];
}

def Mvsl_ApplyOp : Mvsl_EffectOp<"apply"> {
  let summary = "Calls a function value, borrowing it and its by-value arguments";
  let arguments = (ins Mvsl_Value:$callee, Variadic<Mvsl_Source>:$arguments);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = "$callee `(` $arguments `)` attr-dict `:` functional-type(operands, results)";
}

def Mvsl_HasCodeOp : Mvsl_ReadOp<"has_code"> {
  let summary = "Tests whether a closure was made with this code";
  let arguments = (ins Mvsl_Source:$source, FlatSymbolRefAttr:$code);
  let results = (outs I1:$result);
  let assemblyFormat = "$source `,` $code attr-dict `:` type($source)";
}

class Mvsl_ConsumeOp<string keyword> : Mvsl_EffectOp<keyword> {
  let arguments = (ins Mvsl_Value:$value);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = "$value attr-dict `:` type($value) `->` type($result)";
}

def Mvsl_BoxOp : Mvsl_ConsumeOp<"box"> {
  let summary = "Consumes a value and makes an Any of it";
}

def Mvsl_CheckCastOp : Mvsl_EffectOp<"check_cast"> {
  let summary = "Fails if an Any does not hold a type";
  let arguments = (ins Mvsl_Source:$source, TypeAttr:$held);
  let assemblyFormat = "$source attr-dict `:` type($source) `to` $held";
}

//===- Built-ins ----------------------------------------------------------------------------===//

def Mvsl_EqualOp : Mvsl_ReadOp<"equal"> {
  let summary = "Compares two values part by part";
  let arguments = (ins Mvsl_Source:$left, Mvsl_Source:$right);
  let results = (outs I1:$result);
  let assemblyFormat = "$left `,` $right attr-dict `:` type($left) `,` type($right)";
}

def Mvsl_PrintOp : Mvsl_OnSourceOp<"print"> {
  let summary = "Prints a value as a line";
}

def Mvsl_OpaqueOp : Mvsl_ConsumeOp<"opaque"> {
  let summary = "Consumes a value and gives it back, with nothing known about it";
}

def Mvsl_InternOp : Mvsl_EffectOp<"intern"> {
  let summary = "Consumes an array and gives an equal one, which may share its buffer with any other";
  let description = [{
    Its elements are trivial, of 1 to 64 words. Under `cow`, an array of at least `least` words with
    no NaN or -0.0 takes the buffer of its equal in the table of its type, or else enters that table
    if its buffer is unique and on the heap. A buffer in a table is never unique, and leaves it with
    its last holder. `mvsl.equal` compares two such buffers by their addresses.
  }];
  let arguments = (ins Mvsl_Value:$value, I64Attr:$least);
  let results = (outs Mvsl_Value:$result);
  let assemblyFormat = "$value `least` $least attr-dict `:` type($value) `->` type($result)";
}

def Mvsl_TallyOp : Mvsl_EffectOp<"tally"> {
  let summary = "Adds to a run-time counter, or does nothing in code without counters";
  let description = [{
    The module must list the counter, as in `mvsl.counters = ["name"]`. The total has no sign, and
    wraps at 64 bits.
  }];
  let arguments = (ins StrAttr:$counter, I64:$amount);
  let assemblyFormat = "$counter `,` $amount attr-dict";
}

class Mvsl_IntOp<string keyword> : Mvsl_EffectOp<keyword> {
  let arguments = (ins I64:$left, I64:$right);
  let results = (outs I64:$result);
  let assemblyFormat = "$left `,` $right attr-dict";
}

def Mvsl_DivOp : Mvsl_IntOp<"div"> {
  let summary = "Divides, rounding toward zero and wrapping, or fails on zero";
}

def Mvsl_RemOp : Mvsl_IntOp<"rem"> {
  let summary = "The remainder of `mvsl.div`";
}

def Mvsl_InputOp : Mvsl_IntOp<"input"> {
  let summary = "The command-line argument `left`, or `right` if there is none";
}

def Mvsl_ToIntOp : Mvsl_EffectOp<"to_int"> {
  let summary = "Rounds toward zero, or fails on a NaN or a value out of range";
  let arguments = (ins F64:$value);
  let results = (outs I64:$result);
  let assemblyFormat = "$value attr-dict";
}

def Mvsl_UptimeOp : Mvsl_EffectOp<"uptime"> {
  let summary = "Nanoseconds on a monotonic clock";
  let results = (outs F64:$result);
  let assemblyFormat = "attr-dict";
}
