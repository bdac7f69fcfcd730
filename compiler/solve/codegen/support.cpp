#include "compiler/solve/codegen/support.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <bit>
#include <cstdlib>

#include "compiler/solve/enclosure/encloser.h"
#include "compiler/solve/plan/rate_slopes.h"

namespace camc::codegen {
namespace support {

const graph::Slot* call(const CallSite* site, const graph::Slot* operands, graph::Workspace* workspace) {
  const graph::Slot* outside = operands + site->argumentCount;
  graph::BodyRunner body{.cost = site->cost, .threadSafe = true};
  if (site->body != nullptr) {
    body.run = [site, outside](const double* in, double* out, graph::Workspace& own) {
      site->body(outside, in, out, &own);
    };
  }
  if (site->batch != nullptr) {
    body.runBatch = [site, outside](const double* in, std::size_t count, double* out) {
      site->batch(outside, in, out, static_cast<std::int64_t>(count));
    };
  }
  if (site->hasEnclosure) {
    body.makeEnclosure = [site, outside](std::size_t inputCount) {
      return enclosure::encloseBody(*site->graph, site->node, inputCount, outside);
    };
  }
  if (site->procedure->simulates())
    body.makeJacobian = [site, outside] { return plan::differentiateRates(*site->graph, site->node, outside); };
  return graph::perform(*site->procedure, {operands, site->argumentCount}, body, *workspace);
}

void findRoots(quadrature::ResidualsOnLanes body, const double* operands, double* roots, std::size_t lanes) {
  static_assert(mostLanes <= quadrature::mostSearchesAtOnce);
  quadrature::findLowestRoots(body, operands + 2 * lanes, operands, {roots, lanes});
}

std::int64_t beginLoop(graph::Workspace* workspace, double length, double costEach) {
  if (!(length >= 0 && length <= graph::maxListLength)) return -1;
  workspace->work += length * costEach;
  return static_cast<std::int64_t>(length);
}

graph::Workspace::Block* newList(graph::Workspace* workspace, double length) {
  return &workspace->allocateList(length);
}
void append(graph::Workspace::Block* block, const graph::List* more) { graph::append(*block, *more); }
std::size_t mark(graph::Workspace* workspace) { return workspace->mark(); }
void release(graph::Workspace* workspace, std::size_t mark) { workspace->release(mark); }
double locate(const graph::List* list, double x) { return graph::locate(*list, x); }

}  // namespace support

namespace {

unsigned processorLanes() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) return 8;
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? 4 : 2;
#else
  return 1;
#endif
}

}  // namespace

std::optional<MathFunction> vectorFunction(const char* name, unsigned lanes) {
  lanes = std::min(lanes, processorLanes());
  if (lanes == 1 || name == nullptr) return std::nullopt;
  static void* const library = dlopen("libmvec.so.1", RTLD_NOW);
  // The x86-64 vector ABI names the instruction set by a letter: AVX-512, AVX2 or SSE.
  const char instructionSet = lanes == 8 ? 'e' : lanes == 4 ? 'd' : 'b';
  const std::string symbol = fmt::format("_ZGV{}N{}{}", instructionSet, lanes, name);
  void* address = library != nullptr ? dlsym(library, symbol.c_str()) : nullptr;
  return address != nullptr ? std::optional(MathFunction{address, lanes}) : std::nullopt;
}

unsigned chooseLanes(const Tuning& tuning) {
  const char* asked = std::getenv("CAMC_LANES");
  auto lanes =
      tuning.lanes != 0 || asked == nullptr ? tuning.lanes : static_cast<unsigned>(std::strtoul(asked, nullptr, 10));
  return std::has_single_bit(lanes) && lanes <= mostLanes ? lanes : processorLanes();
}

}  // namespace camc::codegen
