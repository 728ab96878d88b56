// The driver's only C++. It forwards between C and MLIR or LLVM, and decides nothing itself.
#include "driver/glue.h"

#include <deque>
#include <llvm/MC/MCSubtargetInfo.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Support/MemoryBuffer.h>
#include <mlir/CAPI/IR.h>
#include <mlir/CAPI/Support.h>
#include <mlir/Parser/Parser.h>
#include <mlir/Pass/Pass.h>
#include <mlir/Pass/PassManager.h>
#include <mlir/Tools/mlir-opt/MlirOptMain.h>

extern "C" {
#include "driver/files.h"
#include "driver/messages.h"
#include "driver/statistics.h"
#include "driver/strategy.h"
#include "runtime/run.h"
#include "support/encoding.h"
}

using namespace mlir;
namespace cl = llvm::cl;

MlirModule mvsl_glue_parse_module(MlirContext context, MlirStringRef bytes, const char *name) {
  return wrap(parseSourceString<ModuleOp>(unwrap(bytes), unwrap(context), name).release());
}

void mvsl_glue_each_cpu(const char *triple_name, MlirStringCallback visit, void *state) {
  llvm::Triple triple(triple_name);
  std::string error;
  const llvm::Target *target = llvm::TargetRegistry::lookupTarget(triple, error);
  if (!target)
    return;
  auto describe = [&](StringRef cpu) {
    return std::unique_ptr<llvm::MCSubtargetInfo>(target->createMCSubtargetInfo(triple, cpu, ""));
  };
  auto any = describe("");
  for (const auto &cpu : any->getAllProcessorDescriptions())
    // The x86 backend lists 32-bit processors too, and aborts if it is given one.
    if (triple.getArch() != llvm::Triple::x86_64 || describe(cpu.Key)->checkFeatures("+64bit"))
      visit(wrap(StringRef(cpu.Key)), state);
}

namespace {

constexpr const char *remarks_help = "Say what became of each copy and check, and why";

// A pass with settings is a copy, and to MLIR the same pass as the one in the table.
const MvslPass *identity(const MvslPass &pass) {
  const MvslPass *listed = mvsl_listed_pass(&pass);
  return listed ? listed : &pass;
}

class TablePass : public OperationPass<ModuleOp> {
public:
  explicit TablePass(const MvslPass &from, bool with_remarks = false)
      : OperationPass(TypeID::getFromOpaquePointer(identity(from))), origin(identity(from)),
        pass(from) {
    MvslArena arena = {};
    name = std::string("mvsl-") + mvsl_own_name(&arena, &pass);
    mvsl_arena_release(&arena);
    remarks = with_remarks;
    for (const MvslPassOption &option : pass.options) {
      if (!option.name)
        break;
      settings.emplace_back(*this, option.name, cl::desc(option.summary), cl::init(option.value));
    }
  }

  // A release build of MLIR prints only the heading of its statistics report. A pass is destroyed
  // after that, in the pipeline's order, and so can add its own lines.
  ~TablePass() override {
    cl::Option *flag = totals.runs ? cl::getRegisteredOptions().lookup("mlir-pass-statistics") : 0;
    if (flag && *static_cast<cl::opt<bool> *>(flag))
      mvsl_statistics_print(stderr, &pass, &totals);
  }

  StringRef getName() const override { return name; }
  StringRef getArgument() const override { return name; }
  StringRef getDescription() const override { return pass.summary; }

protected:
  std::unique_ptr<Pass> clonePass() const override { return std::make_unique<TablePass>(*origin); }

  void runOnOperation() override {
    for (size_t i = 0; i < settings.size(); i++)
      pass.options[i].value = settings[i];
    const MvslPass *passes[] = {&pass};
    MvslObserver observer = {};
    observer.remarks = remarks;
    observer.after_pass = mvsl_statistics_add;
    observer.state = &totals;
    if (!mvsl_run_passes(wrap(getOperation().getOperation()), passes, 1, &observer))
      signalPassFailure();
  }

private:
  const MvslPass *origin;
  MvslPass pass;
  std::string name;
  MvslTotals totals = {};
  Option<bool> remarks{*this, "remarks", cl::desc(remarks_help)};
  std::deque<Option<int64_t>> settings;
};

struct PipelineOptions : PassPipelineOptions<PipelineOptions> {
  Option<std::string> strategy{*this, "strategy", cl::desc("NAME[,+PASS][,-PASS]..."),
                               cl::init(MVSL_DEFAULT_STRATEGY)};
  Option<bool> remarks{*this, "remarks", cl::desc(remarks_help)};
};

LogicalResult add_strategy(OpPassManager &manager, StringRef text,
                           function_ref<LogicalResult(const Twine &)> fail) {
  PipelineOptions options;
  MvslArena arena = {};
  MvslStrategy strategy;
  bool valid = succeeded(options.parseFromString(text)) &&
               mvsl_strategy_parse(&arena, options.strategy.c_str(), &strategy);
  for (int i = 0; valid && i < strategy.passes.count; i++)
    manager.addPass(std::make_unique<TablePass>(*strategy.passes.items[i], options.remarks));
  mvsl_arena_release(&arena);
  return valid ? success() : fail("expected strategy=NAME[,+PASS][,-PASS]... for mvsl-pipeline");
}

std::unique_ptr<llvm::MemoryBuffer> decoded(std::unique_ptr<llvm::MemoryBuffer> file) {
  size_t size = file->getBufferSize();
  if (!mvsl_has_byte_order_mark(file->getBufferStart(), size))
    return file;
  MvslArena arena = {};
  const char *text = mvsl_decode_text(&arena, file->getBufferStart(), &size);
  auto copy = llvm::MemoryBuffer::getMemBufferCopy({text, size}, file->getBufferIdentifier());
  mvsl_arena_release(&arena);
  return copy;
}

} // namespace

void mvsl_glue_register_pass(const MvslPass *pass) {
  registerPass([pass] { return std::make_unique<TablePass>(*pass); });
}

void mvsl_glue_register_pipeline(void) {
  registerPassPipeline("mvsl-pipeline", "Run the passes of a strategy", add_strategy,
                       [](auto describe) { describe(PipelineOptions()); });
}

// The shorter forms of MlirOptMain exit 1 on a wrong command line, abort on a full disk, and delete
// the old output when a pass fails.
int mvsl_glue_opt_main(int argc, char **argv, MlirDialectRegistry registry) {
  cl::opt<std::string> input(cl::Positional, cl::desc("<input file>"), cl::init("-"));
  cl::opt<std::string> output("o", cl::desc("Output file"), cl::value_desc("file"), cl::init("-"));
  cl::AddExtraVersionPrinter([](raw_ostream &stream) { stream << "mvsl-opt " MVSL_VERSION "\n"; });
  std::string heading = registerCLIOptions("Runs passes on MVSL's IR\n", *unwrap(registry));
  if (!cl::ParseCommandLineOptions(argc, argv, heading, &llvm::errs()))
    return MVSL_EXIT_USAGE;

  auto config = MlirOptMainConfig::createFromCLOptions();
  if (config.shouldShowDialects() || config.shouldListPasses())
    return asMainReturnCode(MlirOptMain(argc, argv, input, output, *unwrap(registry)));
  auto buffer = llvm::MemoryBuffer::getFileOrSTDIN(input);
  if (!buffer) {
    mvsl_fail_in(input.c_str(), "cannot read the file: %s", buffer.getError().message().c_str());
    return MVSL_EXIT_ERROR;
  }
  std::string result;
  llvm::raw_string_ostream stream(result);
  bool done =
      succeeded(MlirOptMain(stream, decoded(std::move(*buffer)), *unwrap(registry), config));
  if (done || output == "-") // with --split-input-file, the parts that passed are still shown
    done &= mvsl_write_output(output.c_str(), {result.data(), result.size()}, false);
  return done ? MVSL_EXIT_OK : MVSL_EXIT_ERROR;
}
