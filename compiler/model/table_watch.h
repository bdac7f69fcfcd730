// Finds where `interpolate` is read off its table, in a design that does not say what it means there.
//
// Each such reading is an Op::Reading. A formula that holds one is copied with a fault in place of the held end value.
// Faults spread only from the branches that are taken, and through lists, searches and simulations, so the copy is a
// fault exactly if the formula's value rests on a reading off the table. Tracing that fault gives the place.
#pragma once

#include "compiler/model/graph/builder.h"
#include "compiler/model/model.h"

namespace camc::model {

// Whether `x` lies from `first` to `last`, or outside by no more than a solved value's error.
NodeId isOnTable(graph::Builder& builder, NodeId x, NodeId first, NodeId last);

// Fills in Model::tableWatches, and gives the warnings that need no solving. `builder` must be that of the model.
Diagnostics watchTables(Model& model, graph::Builder& builder);

// The warnings of watches that are off their tables at the evaluator's values.
Diagnostics describeOffTable(const Model& model, std::span<const TableWatch> watches, graph::Evaluator& evaluator);

}  // namespace camc::model
