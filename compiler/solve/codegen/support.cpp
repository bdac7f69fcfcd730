#include "compiler/solve/codegen/support.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <cstdlib>

#include "compiler/model/graph/arithmetic.h"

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
  return graph::perform(*site->operation, {operands, site->argumentCount}, body, *workspace);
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

using graph::Op;

struct LibraryFunction {
  const char* vectorName = nullptr;  // the end of its name in libmvec, if it is there
  const void* scalar = nullptr;
};

LibraryFunction unary(const char* name, double (*function)(double)) {
  return {name, reinterpret_cast<const void*>(function)};
}
LibraryFunction binary(const char* name, double (*function)(double, double)) {
  return {name, reinterpret_cast<const void*>(function)};
}

LibraryFunction libraryFunction(Op op) {
  switch (op) {
    case Op::Power: return binary("vv_pow", pow);
    case Op::Atan2: return binary("vv_atan2", atan2);
    case Op::Exp: return unary("v_exp", exp);
    case Op::Ln: return unary("v_log", log);
    case Op::Log10: return unary("v_log10", log10);
    case Op::Sin: return unary("v_sin", sin);
    case Op::Cos: return unary("v_cos", cos);
    case Op::Tan: return unary("v_tan", tan);
    case Op::Asin: return unary("v_asin", asin);
    case Op::Acos: return unary("v_acos", acos);
    case Op::Atan: return unary("v_atan", atan);
    case Op::NormalCdf: return unary("v_erfc", erfc);
    case Op::Round: return unary(nullptr, round);
    case Op::Floor: return unary(nullptr, floor);
    case Op::Ceil: return unary(nullptr, ceil);
    default: return unary(nullptr, graph::normalQuantile);
  }
}

unsigned processorLanes() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) return 8;
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? 4 : 2;
#else
  return 1;
#endif
}

}  // namespace

MathFunction mathFunction(Op op, unsigned lanes) {
  LibraryFunction function = libraryFunction(op);
  lanes = std::min(lanes, processorLanes());
  if (lanes == 1 || function.vectorName == nullptr) return {function.scalar};
  static void* const library = dlopen("libmvec.so.1", RTLD_NOW);
  std::string symbol = fmt::format("_ZGV{}N{}{}",
                                   lanes == 8   ? 'e'
                                   : lanes == 4 ? 'd'
                                                : 'b',
                                   lanes, function.vectorName);
  void* address = library != nullptr ? dlsym(library, symbol.c_str()) : nullptr;
  return address != nullptr ? MathFunction{address, lanes} : MathFunction{function.scalar};
}

unsigned chooseLanes(const Tuning& tuning) {
  const char* asked = std::getenv("CAMC_LANES");
  auto lanes =
      tuning.lanes != 0 || asked == nullptr ? tuning.lanes : static_cast<unsigned>(std::strtoul(asked, nullptr, 10));
  return std::has_single_bit(lanes) && lanes <= mostLanes ? lanes : processorLanes();
}

}  // namespace camc::codegen
