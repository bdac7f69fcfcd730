#include "compiler/solve/codegen/jit.h"

#include <llvm/ExecutionEngine/Orc/CompileUtils.h>
#include <llvm/ExecutionEngine/Orc/LLJIT.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/Instructions.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/Transforms/Utils/PromoteMemToReg.h>

#include <future>
#include <mutex>
#include <stdexcept>

#include "compiler/solve/codegen/head_start.h"

namespace camc::codegen {
namespace {

void succeed(llvm::Error failure) {
  if (failure) throw std::runtime_error("cannot make machine code here: " + llvm::toString(std::move(failure)));
}

template <typename T>
T succeed(llvm::Expected<T> result) {
  succeed(result.takeError());
  return std::move(*result);
}

llvm::orc::JITTargetMachineBuilder host() {
  static const llvm::orc::JITTargetMachineBuilder detected = [] {
    llvm::InitializeNativeTarget();
    llvm::InitializeNativeTargetAsmPrinter();
    llvm::orc::JITTargetMachineBuilder builder = succeed(llvm::orc::JITTargetMachineBuilder::detectHost());
    builder.setRelocationModel(llvm::Reloc::PIC_).setCodeModel(llvm::CodeModel::Small);
    return builder;
  }();
  return detected;
}

// A loop's running total otherwise goes through memory, which takes longer than the rest of a short body.
void keepLocalsInRegisters(llvm::Function& function) {
  std::vector<llvm::AllocaInst*> locals;
  for (llvm::Instruction& instruction : function.getEntryBlock()) {
    auto* local = llvm::dyn_cast<llvm::AllocaInst>(&instruction);
    if (local != nullptr && llvm::isAllocaPromotable(local)) locals.push_back(local);
  }
  if (locals.empty()) return;
  llvm::DominatorTree dominators(function);
  llvm::PromoteMemToReg(locals, dominators);
}

// Most of a first compilation is setting LLVM up and paging it in, which any function will do.
std::unique_ptr<Jit> warmJit() {
  auto jit = std::make_unique<Jit>();
  llvm::LLVMContext context;
  llvm::Module module("warm", context);
  llvm::IRBuilder<> ir(context);
  llvm::Function* function = llvm::Function::Create(llvm::FunctionType::get(ir.getDoubleTy(), {ir.getPtrTy()}, false),
                                                    llvm::Function::ExternalLinkage, "warm", module);
  ir.SetInsertPoint(llvm::BasicBlock::Create(context, "", function));
  llvm::Value* number = ir.CreateLoad(ir.getDoubleTy(), function->getArg(0));
  ir.CreateRet(ir.CreateFAdd(number, llvm::ConstantFP::get(ir.getDoubleTy(), 1)));
  jit->add(module, false);
  jit->find("warm");
  return jit;
}

std::mutex preparedMutex;
std::future<std::unique_ptr<Jit>> prepared;

}  // namespace

HeadStart::HeadStart(unsigned threads) {
  if (threads > 1) prepared = std::async(std::launch::async | std::launch::deferred, warmJit);
}

HeadStart::~HeadStart() { prepared = {}; }

std::unique_ptr<Jit> Jit::make() {
  const std::lock_guard lock(preparedMutex);
  return prepared.valid() ? prepared.get() : std::make_unique<Jit>();
}

Jit::Jit()
    : jit_(succeed(llvm::orc::LLJITBuilder()
                       .setJITTargetMachineBuilder(host())
                       .setPlatformSetUp(llvm::orc::setUpInactivePlatform)
                       .create())) {}

Jit::~Jit() = default;

void Jit::add(llvm::Module& module, bool optimised) {
  for (llvm::Function& function : module) {
    if (optimised && !function.isDeclaration()) keepLocalsInRegisters(function);
  }
  auto level = optimised ? llvm::CodeGenOptLevel::Less : llvm::CodeGenOptLevel::None;
  std::unique_ptr<llvm::TargetMachine>& machine = machines_[optimised ? 1 : 0];
  if (!machine) machine = succeed(host().setCodeGenOptLevel(level).createTargetMachine());
  module.setDataLayout(machine->createDataLayout());
  module.setTargetTriple(machine->getTargetTriple().str());
  succeed(jit_->addObjectFile(succeed(llvm::orc::SimpleCompiler(*machine)(module))));
}

void* Jit::find(const std::string& name) { return succeed(jit_->lookup(name)).toPtr<void*>(); }

}  // namespace camc::codegen
