// What the C API lacks: registering the dialect that TableGen generates, the syntax and bytecode
// of its types, and their accessors. The verifiers that it calls are in C.
#include <mlir/Bytecode/BytecodeImplementation.h>
#include <mlir/CAPI/IR.h>
#include <mlir/CAPI/Registration.h>
#include <mlir/CAPI/Support.h>
#include <mlir/Dialect/Func/IR/FuncOps.h>
#include <mlir/Dialect/SCF/IR/SCF.h>
#include <mlir/IR/Builders.h>
#include <mlir/IR/DialectImplementation.h>
#include <mlir/Interfaces/SideEffectInterfaces.h>

#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/TypeSwitch.h>
#include <mlir-c/BuiltinAttributes.h>
#include <mlir-c/BuiltinTypes.h>

extern "C" {
#include "dialect/context.h"
#include "dialect/report.h"
#include "dialect/sizes.h"
#include "dialect/verify.h"
}

#include "dialect/Dialect.h.inc"
#define GET_TYPEDEF_CLASSES
#include "dialect/Types.h.inc"
#define GET_OP_CLASSES
#include "dialect/Ops.h.inc"

#include "dialect/Dialect.cpp.inc"
#define GET_TYPEDEF_CLASSES
#include "dialect/Types.cpp.inc"
#define GET_OP_CLASSES
#include "dialect/Ops.cpp.inc"

using namespace mlir;

namespace {

mvsl::StructType asStruct(MlirType type, const char *function) {
  if (!isa_and_present<mvsl::StructType>(unwrap(type)))
    mvsl_misuse(function, {}, "`type` is no struct");
  return cast<mvsl::StructType>(unwrap(type));
}

mvsl::FlatType asFlat(MlirType type) { return dyn_cast_if_present<mvsl::FlatType>(unwrap(type)); }

int fieldCount(MlirType type, const char *function) {
  return int(asFlat(type) ? asFlat(type).getCount()
                          : int64_t(asStruct(type, function).getFields().size()));
}

void requireField(MlirType type, int field, const char *function) {
  if (field < 0 || field >= fieldCount(type, function))
    mvsl_misuse(function, {}, "the struct has no field %d", field);
}

bool canBeFlat(int64_t count, Type element) {
  return count >= 1 && count <= MVSL_LONGEST_FLAT && mvsl_is_value_type(wrap(element)) &&
         mvsl_is_trivial(wrap(element));
}

// In bytecode a type starts with its MvslShape, or with this.
constexpr uint64_t flatCode = 64;

Type makeStruct(StringAttr name, ArrayRef<StringAttr> names, ArrayRef<Type> fields) {
  if (names.size() != fields.size() ||
      !llvm::all_of(fields, [](Type field) { return mvsl_is_value_type(wrap(field)); }))
    return {};
  bool trivial = llvm::all_of(fields, [](Type field) { return mvsl_is_trivial(wrap(field)); });
  auto wrapped = llvm::map_to_vector(fields, [](Type field) { return wrap(field); });
  int64_t words = mvsl_words_of_fields(int(wrapped.size()), wrapped.data());
  return mvsl::StructType::get(name.getContext(), name, names, fields, trivial, words);
}

// The default encoding is a type's text, which has no aliases and so blows up with nesting.
struct Bytecode : BytecodeDialectInterface {
  explicit Bytecode(Dialect *dialect) : BytecodeDialectInterface(dialect) {}

  LogicalResult writeType(Type type, DialectBytecodeWriter &writer) const override {
    if (isa<mvsl::AnyType>(type))
      return failure();
    if (auto flat = dyn_cast<mvsl::FlatType>(type)) {
      writer.writeVarInt(flatCode);
      writer.writeSignedVarInt(flat.getCount());
      writer.writeType(flat.getElement());
      return success();
    }
    writer.writeVarInt(mvsl_shape(wrap(type)));
    if (auto record = dyn_cast<mvsl::StructType>(type)) {
      writer.writeAttribute(record.getId());
      writer.writeAttributes(record.getNames());
      writer.writeTypes(record.getFields());
    } else {
      writer.writeType(unwrap(mvsl_inner_type(wrap(type))));
    }
    return success();
  }

  Type readType(DialectBytecodeReader &reader) const override {
    uint64_t shape = 0;
    Type type;
    StringAttr name;
    SmallVector<StringAttr> names;
    SmallVector<Type> fields;
    int64_t count = 0;
    if (failed(reader.readVarInt(shape)) || (shape > MVSL_SHAPE_PLACE && shape != flatCode))
      return reader.emitError("unknown mvsl type"), Type();
    if (shape == flatCode && succeeded(reader.readSignedVarInt(count)) &&
        succeeded(reader.readType(type)))
      type = unwrap(mvsl_flat_type(count, wrap(type)));
    if (shape != flatCode && shape != MVSL_SHAPE_STRUCT && succeeded(reader.readType(type)))
      type = unwrap(mvsl_outer_type(MvslShape(shape), wrap(type)));
    if (shape == MVSL_SHAPE_STRUCT && succeeded(reader.readAttribute(name)) &&
        succeeded(reader.readAttributes(names)) && succeeded(reader.readTypes(fields)))
      type = makeStruct(name, names, fields);
    if (!type)
      reader.emitError("malformed mvsl type");
    return type;
  }
};

// MLIR checks symbol uses last, when it verifies a module. Hooking in there makes the ownership
// verifier run on input and after every pass of any tool that loads the dialect.
struct Ownership : SymbolUserOpInterface::ExternalModel<Ownership, func::FuncOp> {
  static LogicalResult verifySymbolUses(Operation *op, SymbolTableCollection & /*symbols*/) {
    return success(mvsl_verify_from_function(wrap(op)));
  }
};

// MLIR erases an op without effects whose results are unused, but a loop may never end.
struct MayNotEnd : MemoryEffectOpInterface::ExternalModel<MayNotEnd, scf::WhileOp> {
  static void getEffects(Operation * /*op*/, SmallVectorImpl<MemoryEffects::EffectInstance> &all) {
    all.emplace_back(MemoryEffects::Write::get());
  }
};

} // namespace

void mvsl::MvslDialect::initialize() {
  // NOLINTNEXTLINE(clang-analyzer-core.StackAddressEscape): inside MLIR, on a stateless lambda
  addTypes<
#define GET_TYPEDEF_LIST
#include "dialect/Types.cpp.inc"
      >();
  addOperations<
#define GET_OP_LIST
#include "dialect/Ops.cpp.inc"
      >();
  addInterfaces<Bytecode>();
  mvsl_load_upstream_dialects(wrap(getContext()));
  func::FuncOp::attachInterface<Ownership>(*getContext());
  scf::WhileOp::attachInterface<MayNotEnd>(*getContext());
}

LogicalResult mvsl::MvslDialect::verifyOperationAttribute(Operation *op, NamedAttribute attribute) {
  return success(
      mvsl_verify_attribute(wrap(op), {wrap(attribute.getName()), wrap(attribute.getValue())}));
}

LogicalResult mvsl::MvslDialect::verifyRegionArgAttribute(Operation *op, unsigned /*region*/,
                                                          unsigned /*argument*/,
                                                          NamedAttribute attribute) {
  return success(mvsl_verify_parameter_attribute(
      wrap(op), {wrap(attribute.getName()), wrap(attribute.getValue())}));
}

LogicalResult mvsl::FlatType::verify(function_ref<InFlightDiagnostic()> emitError, int64_t count,
                                     Type element) {
  if (canBeFlat(count, element))
    return success();
  return emitError() << "a flat array needs from 1 to " << int(MVSL_LONGEST_FLAT)
                     << " elements of a trivial type";
}

Type mvsl::StructType::parse(AsmParser &parser) {
  std::string name;
  SmallVector<StringAttr> names;
  SmallVector<Type> fields;
  auto parseField = [&] {
    std::string field;
    bool bad = parser.parseKeywordOrString(&field) || parser.parseColonType(fields.emplace_back());
    names.push_back(parser.getBuilder().getStringAttr(field));
    return failure(bad);
  };
  if (parser.parseLess() || parser.parseString(&name) ||
      parser.parseCommaSeparatedList(AsmParser::Delimiter::Braces, parseField) ||
      parser.parseGreater())
    return {};
  Type type = makeStruct(parser.getBuilder().getStringAttr(name), names, fields);
  if (!type)
    parser.emitError(parser.getNameLoc(), "the fields of a struct must be MVSL values");
  return type;
}

void mvsl::StructType::print(AsmPrinter &printer) const {
  printer << "<" << getId() << " {";
  llvm::interleaveComma(llvm::zip(getNames(), getFields()), printer, [&](auto field) {
    printer.printKeywordOrString(std::get<0>(field));
    printer << ": " << std::get<1>(field);
  });
  printer << "}>";
}

OpAsmAliasResult mvsl::StructType::getAlias(raw_ostream &os) const {
  for (char letter : getId().getValue())
    os << (llvm::isAlnum(letter) ? letter : '_');
  return OpAsmAliasResult::FinalAlias;
}

extern "C" {

MLIR_DEFINE_CAPI_DIALECT_REGISTRATION(Mvsl, mvsl, mvsl::MvslDialect)

MvslShape mvsl_shape(MlirType type) {
  MVSL_REQUIRE(type.ptr, "`type` is null");
  return llvm::TypeSwitch<Type, MvslShape>(unwrap(type))
      .Case([](mvsl::PlaceType) { return MVSL_SHAPE_PLACE; })
      .Case([](mvsl::ArrayType) { return MVSL_SHAPE_ARRAY; })
      .Case<mvsl::StructType, mvsl::FlatType>([](Type) { return MVSL_SHAPE_STRUCT; })
      .Case([](mvsl::ClosureType) { return MVSL_SHAPE_CLOSURE; })
      .Case([](mvsl::AnyType) { return MVSL_SHAPE_ANY; })
      .Case([](Float64Type) { return MVSL_SHAPE_FLOAT; })
      .Default([](Type other) {
        if (other.isSignlessInteger(64))
          return MVSL_SHAPE_INT;
        return other.isSignlessInteger(1) ? MVSL_SHAPE_BIT : MVSL_SHAPE_FOREIGN;
      });
}

MlirType mvsl_inner_type(MlirType type) {
  MVSL_REQUIRE(type.ptr, "`type` is null");
  return wrap(llvm::TypeSwitch<Type, Type>(unwrap(type))
                  .Case([](mvsl::PlaceType place) { return place.getHeld(); })
                  .Case([](mvsl::ArrayType array) { return array.getElement(); })
                  .Case([](mvsl::ClosureType closure) { return closure.getSignature(); })
                  .Default(Type()));
}

MlirType mvsl_outer_type(MvslShape shape, MlirType inner) {
  MVSL_REQUIRE(inner.ptr, "`inner` is null");
  MLIRContext *context = unwrap(inner).getContext();
  if (shape == MVSL_SHAPE_ANY)
    return wrap(Type(mvsl::AnyType::get(context)));
  if (shape == MVSL_SHAPE_CLOSURE && mvsl_is_signature(inner))
    return wrap(Type(mvsl::ClosureType::get(context, unwrap(inner))));
  if (shape == MVSL_SHAPE_ARRAY && mvsl_is_value_type(inner))
    return wrap(Type(mvsl::ArrayType::get(context, unwrap(inner))));
  if (shape == MVSL_SHAPE_PLACE && mvsl_is_value_type(inner))
    return wrap(Type(mvsl::PlaceType::get(context, unwrap(inner))));
  return {nullptr};
}

MlirType mvsl_struct_type(MlirAttribute name, int count, const MlirAttribute *names,
                          const MlirType *fields) {
  MVSL_REQUIRE(isa_and_present<StringAttr>(unwrap(name)), "`name` is no string attribute");
  MVSL_REQUIRE(count == 0 || (count > 0 && names && fields), "the fields are missing");
  SmallVector<StringAttr> fieldNames;
  SmallVector<Type> fieldTypes;
  for (int i = 0; i < count; i++) {
    MVSL_REQUIRE(isa_and_present<StringAttr>(unwrap(names[i])), "a name is no string attribute");
    fieldNames.push_back(cast<StringAttr>(unwrap(names[i])));
    fieldTypes.push_back(unwrap(fields[i]));
  }
  return wrap(makeStruct(cast<StringAttr>(unwrap(name)), fieldNames, fieldTypes));
}

MlirType mvsl_flat_type(int64_t count, MlirType element) {
  MVSL_REQUIRE(element.ptr, "`element` is null");
  if (!canBeFlat(count, unwrap(element)))
    return {nullptr};
  return wrap(Type(mvsl::FlatType::get(unwrap(element).getContext(), count, unwrap(element))));
}

bool mvsl_is_flat(MlirType type) {
  MVSL_REQUIRE(type.ptr, "`type` is null");
  return bool(asFlat(type));
}

MlirStringRef mvsl_struct_name(MlirType type) {
  return wrap(asFlat(type) ? "flat" : asStruct(type, __func__).getId().getValue());
}

int mvsl_field_count(MlirType type) { return fieldCount(type, __func__); }

MlirStringRef mvsl_field_name(MlirType type, int field) {
  requireField(type, field, __func__);
  StringAttr name = asFlat(type) ? StringAttr::get(unwrap(type).getContext(), Twine(field))
                                 : asStruct(type, __func__).getNames()[field];
  return wrap(name.getValue());
}

MlirType mvsl_field_type(MlirType type, int field) {
  requireField(type, field, __func__);
  return wrap(asFlat(type) ? asFlat(type).getElement()
                           : asStruct(type, __func__).getFields()[field]);
}

int64_t mvsl_struct_words(MlirType type) {
  return asFlat(type) ? mvsl_words_of(type) : asStruct(type, __func__).getWords();
}

void mvsl_load_with_scf(MlirDialectRegistry registry) {
  unwrap(registry)->addExtension(+[](MLIRContext *context, scf::SCFDialect * /*dialect*/) {
    context->loadDialect<mvsl::MvslDialect>();
  });
}

bool mvsl_is_trivial(MlirType type) {
  MVSL_REQUIRE(type.ptr, "`type` is null");
  auto record = dyn_cast<mvsl::StructType>(unwrap(type));
  return record ? record.getTrivial() : asFlat(type) || mvsl_is_number_type(type);
}

void mvsl_emit(bool is_error, MlirLocation where, const char *message, MlirLocation note_where,
               const char *note) {
  MVSL_REQUIRE(where.ptr && message && (!note || note_where.ptr),
               "a location or the message is null");
  InFlightDiagnostic diagnostic =
      is_error ? emitError(unwrap(where), message) : emitRemark(unwrap(where), message);
  if (note)
    diagnostic.attachNote(unwrap(note_where)) << Twine(note);
}
}
