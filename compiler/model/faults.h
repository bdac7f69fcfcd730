// Tells a fault in the graph in the designer's terms, whether it was met while folding constants or while solving.
#pragma once

#include "compiler/model/graph/evaluator.h"
#include "compiler/model/model.h"
#include "compiler/source/diagnostics/diagnostic.h"

namespace camc::model {

Diagnostic describeFault(const Model& model, const Sources& sources, const graph::Cause& cause);

// A `where` or a rule of the language that does not hold. If it is `constant` the file is wrong, not just unsolvable.
Diagnostic describeBreach(const Model& model, const Sources& sources, std::uint32_t requirement,
                          const graph::Cause& cause, bool constant);

// "40 MPa is above 35 MPa", with enough digits to tell the sides apart.
std::string denyComparison(const Model& model, graph::Op relation, double left, double right, UnitId unit);

Diagnostic tooLarge(Span site);

// The unit in which both sides of a comparison are best shown.
UnitId comparisonUnit(const graph::Graph& graph, NodeId comparison);

// The faults that no solving can mend, among the values that the design needs.
Diagnostics constantFaults(const Model& model, const Sources& sources);

// The nodes that must not be faults.
std::vector<NodeId> neededNodes(const Model& model);

}  // namespace camc::model
