// The functions that compiled code calls. It is given their addresses, so no symbol has to be looked up.
#pragma once

#include <cstdint>
#include <optional>

#include "compiler/solve/codegen/program.h"
#include "runtime/quadrature/lowest_root.h"

namespace camc::codegen {

// All that is known of a Call when it is compiled.
struct CallSite {
  using Batch = void (*)(const graph::Slot* outside, const double* inputs, double* outputs, std::int64_t count);

  const graph::Procedure* procedure = nullptr;
  std::size_t argumentCount = 0;
  double cost = 0;
  Program::Function body = nullptr;
  Batch batch = nullptr;
  const graph::Graph* graph = nullptr;
  bool hasEnclosure = false;
  graph::NodeId node = graph::noNode;
};

namespace support {

const graph::Slot* call(const CallSite* site, const graph::Slot* operands, graph::Workspace* workspace);

// A `root` on many lanes. Each operand takes a slot for each lane, and the body is given the captures among them.
void findRoots(quadrature::ResidualsOnLanes body, const double* operands, double* roots, std::size_t lanes);

// How often a loop runs; -1 if its length is a fault.
std::int64_t beginLoop(graph::Workspace* workspace, double length, double costEach);
graph::Workspace::Block* newList(graph::Workspace* workspace, double length);
void append(graph::Workspace::Block* block, const graph::List* more);
std::size_t mark(graph::Workspace* workspace);
void release(graph::Workspace* workspace, std::size_t mark);
double locate(const graph::List* list, double x);

}  // namespace support

struct MathFunction {
  const void* address = nullptr;
  unsigned lanes = 1;
};

// The widest form, up to `lanes`, of a function of libmvec. Nothing if there is none for several lanes.
std::optional<MathFunction> vectorFunction(const char* name, unsigned lanes);

unsigned chooseLanes(const Tuning& tuning);

}  // namespace camc::codegen
