#ifndef MVSL_TYPES_TD
#define MVSL_TYPES_TD

include "mlir/IR/AttrTypeBase.td"
include "mlir/IR/OpAsmInterface.td"
include "mlir/IR/OpBase.td"

def Mvsl_Dialect : Dialect {
  let name = "mvsl";
  let cppNamespace = "::mvsl";
  let summary = "Mutable value semantics, with every copy, move and destroy explicit";
  let description = [{
    The reference of the ops and types, generated from their definitions. [dialect.md](dialect.md)
    gives the rules of ownership and the reasons for the design.

    An operand called `source`, `base` or `array` may be a value or a place, unless it says otherwise.
  }];
  let useDefaultTypePrinterParser = 1;
  let hasOperationAttrVerify = 1;
  let hasRegionArgAttrVerify = 1;
  // Stored bytecode then stays readable when an op gains an optional attribute.
  let usePropertiesForAttributes = 0;
}

class Mvsl_Checked<string test, string summary>
    : Type<CPred<test # "(wrap(::mlir::Type($_self)))">, summary>;

def Mvsl_Value : Mvsl_Checked<"mvsl_is_value_type", "an MVSL value">;
def Mvsl_Place : Mvsl_Checked<"mvsl_is_place_type", "a place">;
def Mvsl_Source : AnyTypeOf<[Mvsl_Value, Mvsl_Place], "an MVSL value or a place">;
def Mvsl_Signature
    : Mvsl_Checked<"mvsl_is_signature", "a function from MVSL values and places to one value">;

class Mvsl_Type<string name, string keyword, list<Trait> traits = []>
    : TypeDef<Mvsl_Dialect, name, traits> {
  let mnemonic = keyword;
}

def Mvsl_ArrayType : Mvsl_Type<"Array", "array"> {
  let summary = "A growable array";
  let parameters = (ins Mvsl_Value:$element);
  let assemblyFormat = "`<` $element `>`";
}

def Mvsl_StructType : Mvsl_Type<"Struct", "struct",
    [DeclareTypeInterfaceMethods<OpAsmTypeInterface, ["getAlias"]>]> {
  let summary = "A named, flat aggregate";
  let description = [{
    Written `!mvsl.struct<"Pair" {fs: i64, sn: i64}>`, and printed through an alias. `trivial` and
    `words` are derived from the fields and are not part of the syntax.
  }];
  let parameters = (ins "::mlir::StringAttr":$id, ArrayRefParameter<"::mlir::StringAttr">:$names,
                        ArrayRefParameter<"::mlir::Type">:$fields, "bool":$trivial, "int64_t":$words);
  let hasCustomAssemblyFormat = 1;
}

def Mvsl_FlatType : Mvsl_Type<"Flat", "flat"> {
  let summary = "An array of a fixed count of trivial values, which has no buffer";
  let description = [{
    Written `!mvsl.flat<4 x f64>`. It is a trivial struct whose fields are all of one type, and every
    op on structs takes it. It prints as an array does, and `mvsl.load_at` and `mvsl.store_at` choose
    a field at run time.
  }];
  let parameters = (ins "int64_t":$count, Mvsl_Value:$element);
  let assemblyFormat = "`<` $count `x` $element `>`";
  let genVerifyDecl = 1;
}

def Mvsl_ClosureType : Mvsl_Type<"Closure", "closure"> {
  let summary = "A function value";
  let description = [{ In the signature an `inout` parameter is a place. The others are borrowed. }];
  let parameters = (ins Mvsl_Signature:$signature);
  let assemblyFormat = "`<` $signature `>`";
}

def Mvsl_AnyType : Mvsl_Type<"Any", "any"> {
  let summary = "A value of any other type";
}

def Mvsl_PlaceType : Mvsl_Type<"Place", "place"> {
  let summary = "A variable or a value, followed by any number of steps";
  let description = [{
    A place is a path, not an address: each use follows it afresh from its root, so growing or
    duplicating an array does not make a place of one of its elements stale.
  }];
  let parameters = (ins Mvsl_Value:$held);
  let assemblyFormat = "`<` $held `>`";
}

#endif
