#include "compiler/solve/codegen/program.h"

#include <llvm/IR/Module.h>

#include <deque>
#include <map>

#include "compiler/solve/codegen/emitter.h"
#include "compiler/solve/codegen/jit.h"
#include "compiler/solve/codegen/screen.h"
#include "compiler/solve/enclosure/encloser.h"
#include "compiler/solve/plan/staging.h"

namespace camc::codegen {

struct Program::Code {
  std::unique_ptr<Jit> jit;
  std::map<NodeId, CallSite> sites;
  std::deque<graph::List> data;
};

namespace {

using graph::Op;

static_assert(sampling::batchMultiple % mostLanes == 0);

// LLVM's optimising code generator is worse than linear, so it is kept from functions longer than this.
constexpr std::size_t mostOptimisedSteps = 3000;
// From these sizes on, a loop repays optimising, and a sweep or a sample repays inlined maths and doubled lanes.
constexpr double longList = 2e5;
constexpr std::uint64_t veryLongRun = 1'000'000;
constexpr std::uint64_t longSampling = 5'000'000;
// Inlined maths makes each step dozens of instructions, so it is kept to short formulas.
constexpr std::size_t mostInlinedSteps = 500;
// A screen is made for at least this many combinations, and this much work in all. It takes about this share of the
// work of scalar code.
constexpr double fewestScreened = 64;
constexpr double leastScreenedWork = 2e6;
constexpr double screenShare = 0.25;

class Compiler {
 public:
  Compiler(const plan::Plan& plan, Tuning tuning, std::map<NodeId, CallSite>& sites, std::deque<graph::List>& data)
      : plan_(plan),
        graph_(plan.graph),
        runs_(tuning.runs),
        longRun_(tuning.runs >= longRun),
        lanes_(chooseLanes(tuning)),
        sites_(sites),
        data_(data) {
    context_.setDiscardValueNames(true);
    usesRowKernel_ =
        longRun_ && varyingSteps() <= 2 * mostOptimisedSteps && plan.decisions.empty() && fitsRowKernel(plan_);
    hasLongData_ = std::ranges::any_of(
        graph_.data, [](const graph::Numbers& numbers) { return static_cast<double>(numbers->size()) >= longList; });
  }

  void writeRoutine(plan::RoutineId id, Program::Function& address) {
    const plan::Routine& routine = plan_.routines[id];
    // The fixed routine of a design without unknowns is compiled even if it is empty, so that a machine where the JIT
    // fails says so for every design.
    if (routine.writes.empty() && id != plan_.fixed) return;
    bool often = (longRun_ && id != plan_.fixed && !usesRowKernel_) || loopsLong(routine.steps);
    write(address, 4, 1, often && routine.steps.size() <= mostOptimisedSteps,
          [&](Emitter& emitter, llvm::Function* function) {
            for (NodeId read : routine.reads) emitter.load(read, function->getArg(0), plan_.slots[read]);
            emitter.emitAll(routine.steps);
            for (NodeId written : routine.writes) emitter.store(written, function->getArg(2), plan_.slots[written]);
          });
  }

  void writeRows(RowKernel& address) {
    if (!usesRowKernel_) return;
    bool isLong = runs_ >= veryLongRun && varyingSteps() <= mostInlinedSteps;
    unsigned lanes = lanesFor(isLong);
    write(
        address, 6, lanes, true,
        [&](Emitter& emitter, llvm::Function* function) {
          emitter.prefersSpeed = isLong;
          writeRowKernel(plan_, emitter, function, lanes);
        },
        true);
  }

  void writeScreen(const plan::Decision& decision, Screen& screen) {
    const double cost = plan_.routines[decision.steps.front().routine].cost;
    const double combinations = decision.combinations();
    if (combinations < fewestScreened || combinations * static_cast<double>(runs_) * cost < leastScreenedWork) return;
    const ScreenWriter writer(plan_, decision);
    if (writer.steps().empty()) return;
    screen.work = screenShare * plan::costOf(graph_, writer.steps());
    write(
        screen.run, 4, lanes_, writer.steps().size() <= mostOptimisedSteps,
        [&](Emitter& emitter, llvm::Function* function) { writer.write(emitter, function, lanes_); }, true);
  }

  void finish(Jit& jit) {
    for (bool optimised : {false, true}) {
      if (modules_[optimised]) jit.add(*modules_[optimised], optimised);
    }
    for (std::size_t i = 0; i < patches_.size(); ++i) patches_[i](jit.find("f" + std::to_string(i)));
  }

 private:
  std::size_t varyingSteps() const {
    std::size_t steps = 0;
    for (const plan::Routine& routine : plan_.routines) steps += routine.steps.size();
    return steps - plan_.routines[plan_.fixed].steps.size();
  }

  // A long run repays longer code: inlined maths, and two vectors side by side to fill each other's waits.
  unsigned lanesFor(bool isLong) const {
    return isLong && lanes_ > 1 ? std::min<unsigned>(2 * lanes_, mostLanes) : lanes_;
  }

  bool loopsLong(std::span<const NodeId> steps) const {
    return std::ranges::any_of(steps, [this](NodeId id) {
      return graph::isLoop(graph_[id].op) && (hasLongData_ || plan::costOf(graph_, std::array{id}) > 10 * longList);
    });
  }

  // Writes one function. Its parameters are pointers, except that a `counted` one takes integers fourth and sixth.
  template <typename Address>
  void write(Address& address, std::size_t parameters, unsigned lanes, bool optimised,
             const std::function<void(Emitter&, llvm::Function*)>& fill, bool counted = false) {
    std::unique_ptr<llvm::Module>& module = modules_[optimised];
    if (!module) module = std::make_unique<llvm::Module>("design", context_);
    std::vector<llvm::Type*> types(parameters, llvm::PointerType::get(context_, 0));
    for (std::size_t i = 3; counted && i < parameters; i += 2) types[i] = llvm::Type::getInt64Ty(context_);
    llvm::Function* function =
        llvm::Function::Create(llvm::FunctionType::get(llvm::Type::getVoidTy(context_), types, false),
                               llvm::Function::ExternalLinkage, "f" + std::to_string(patches_.size()), *module);
    patches_.emplace_back([&address](void* found) { address = reinterpret_cast<Address>(found); });
    Emitter emitter(graph_, function,
                    {lanes, optimised, function->getArg(3), [this](NodeId id) { return siteOf(id); },
                     [this](std::uint32_t index) {
                       return &data_.emplace_back(
                           graph::List{graph_.data[index]->data(), static_cast<double>(graph_.data[index]->size())});
                     }});
    fill(emitter, function);
    emitter.ir.CreateRetVoid();
  }

  void loadCaptures(Emitter& emitter, NodeId call, Value* slots) const {
    std::span<const NodeId> captures = graph_.captures(call);
    for (std::size_t i = 0; i < captures.size(); ++i) emitter.load(captures[i], slots, i);
  }

  void writeBatch(NodeId call, CallSite& site) {
    const graph::Body& body = graph_.body(call);
    bool isLong = site.procedure->samples >= longSampling && body.steps.size() <= mostInlinedSteps;
    unsigned lanes = lanesFor(isLong);
    write(
        site.batch, 4, lanes, true,
        [&](Emitter& emitter, llvm::Function* function) {
          emitter.prefersSpeed = isLong;
          loadCaptures(emitter, call, function->getArg(0));
          Value* count = function->getArg(3);
          emitter.repeat(count, lanes, [&](Value* sample) {
            emitter.input = [&](std::uint32_t variable) {
              return emitter.loadLanes(
                  function->getArg(1),
                  emitter.ir.CreateAdd(emitter.ir.CreateMul(count, emitter.ir.getInt64(variable)), sample));
            };
            emitter.emitAll(body.steps);
            emitter.storeLanes(emitter.clean(body.outputs[0]), function->getArg(2), sample);
          });
        },
        true);
  }

  void writeBody(NodeId call, CallSite& site) {
    const graph::Body& body = graph_.body(call);
    bool often = longRun_ || site.procedure->samplesBody() || loopsLong(body.steps);
    write(site.body, 4, 1, often && body.steps.size() <= mostOptimisedSteps,
          [&](Emitter& emitter, llvm::Function* function) {
            loadCaptures(emitter, call, function->getArg(0));
            emitter.input = [&](std::uint32_t input) {
              return emitter.loadLanes(function->getArg(1), emitter.ir.getInt64(input));
            };
            emitter.emitAll(body.steps);
            for (std::size_t i = 0; i < body.outputs.size(); ++i)
              emitter.store(body.outputs[i], function->getArg(2), i);
          });
  }

  const CallSite* siteOf(NodeId call) {
    auto [entry, added] =
        sites_.try_emplace(call, CallSite{graph_.procedures[graph_[call].index].get(), graph_.arguments(call).size()});
    CallSite& site = entry->second;
    if (!added || graph_[call].body == graph::noBody) return &site;
    const std::vector<NodeId>& steps = graph_.body(call).steps;
    site.cost = plan::costOf(graph_, steps);
    site.graph = &graph_;
    site.hasEnclosure = enclosure::canEnclose(graph_, steps);
    site.node = call;
    if (site.procedure->samplesBody() && steps.size() <= mostOptimisedSteps &&
        Emitter::fitsLanesUnproved(graph_, steps)) {
      writeBatch(call, site);
    } else {
      writeBody(call, site);
    }
    return &site;
  }

  const plan::Plan& plan_;
  const graph::Graph& graph_;
  std::uint64_t runs_;
  bool longRun_;
  unsigned lanes_;
  std::map<NodeId, CallSite>& sites_;
  std::deque<graph::List>& data_;
  bool hasLongData_ = false;
  bool usesRowKernel_ = false;
  llvm::LLVMContext context_;
  std::map<bool, std::unique_ptr<llvm::Module>> modules_;  // by whether it is optimised
  std::vector<std::function<void(void*)>> patches_;        // each puts a function's address where it is wanted
};

// By routine. A short design without unknowns is compiled all the same, since that is all its work.
std::vector<bool> runOnce(const plan::Plan& plan, Tuning tuning) {
  std::vector<bool> once(plan.routines.size());
  once[plan.fixed] = !plan.blocks.empty() || plan.routines[plan.fixed].steps.size() > mostOptimisedSteps;
  for (const plan::Block& block : plan.blocks) once[block.after] = tuning.runs == 1 && plan.decisions.empty();
  return once;
}

// The search of a large block runs its routines some hundreds of times, and compiling one takes as long as a thousand
// runs of the interpreter. For the longest, LLVM is worse than linear too.
void addLongSearches(const plan::Plan& plan, Tuning tuning, std::vector<bool>& interpreted) {
  constexpr std::size_t longRoutine = 10'000;
  for (const plan::Block& block : plan.blocks) {
    if (!block.isLarge() || tuning.runs >= longRun) continue;
    for (plan::RoutineId id : {block.residuals, block.jacobian, block.partValues, block.partJacobian})
      interpreted[id] = interpreted[id] || plan.routines[id].steps.size() > longRoutine;
  }
}

}  // namespace

Program::Program(const plan::Plan& plan, Tuning tuning)
    : code_(std::make_unique<Code>()),
      routines_(plan.routines.size()),
      interpreted_(plan.routines.size()),
      screens_(plan.decisions.size()) {
  Compiler compiler(plan, tuning, code_->sites, code_->data);
  std::vector<bool> seldom = runOnce(plan, tuning);
  addLongSearches(plan, tuning, seldom);
  for (plan::RoutineId id = 0; id < routines_.size(); ++id) {
    if (seldom[id] && Interpreter::canRun(plan, plan.routines[id])) {
      interpreted_[id].emplace(plan, plan.routines[id]);
    } else {
      compiler.writeRoutine(id, routines_[id]);
    }
  }
  compiler.writeRows(rowKernel_);
  for (std::size_t i = 0; i < screens_.size(); ++i) compiler.writeScreen(plan.decisions[i], screens_[i]);
  code_->jit = Jit::make();
  compiler.finish(*code_->jit);
}

Program::~Program() = default;

}  // namespace camc::codegen
