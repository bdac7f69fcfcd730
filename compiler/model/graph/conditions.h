// Formulas about formulas: how large their terms are, how uncertain they are, and how nearly a condition holds.
#pragma once

#include <vector>

#include "compiler/model/graph/builder.h"

namespace camc::graph {

// The magnitude of the largest term that was added up to give a value: the scale of its rounding error.
NodeId largestTerm(Builder& builder, NodeId value);

// A simulation's error is too small to be worth showing.
enum class Errors { All, Shown };

// What the stated errors of the sampled, simulated and meshed values in a formula do to it.
NodeId statedError(Builder& builder, NodeId value, Errors counted = Errors::All);

// The parts of a condition that must all hold.
std::vector<NodeId> conjuncts(const Graph& graph, NodeId condition);

// A number that is negative exactly where the condition holds, and as continuous as the condition allows.
NodeId signedMargin(Builder& builder, NodeId condition);
// The same, with the size of the margin of `guide`: a condition that means the same, but shows better how near it is.
NodeId signedMargin(Builder& builder, NodeId condition, NodeId guide);

// `condition`, with lists that a trace reads if it is false. They lie in a branch that is never taken, so they are
// copied along with the condition but never compiled.
NodeId withEvidence(Builder& builder, NodeId condition, std::span<const NodeId> lists);
// Those lists; empty for any other condition.
std::vector<NodeId> evidenceOf(const Graph& graph, NodeId condition);

// The same to within rounding, with no jump even where two sides are equal. So it has slopes, across its zero too.
NodeId continuousMargin(Builder& builder, NodeId condition);

// The condition as a `check` judges it, with its allowance for rounding and for stated errors.
NodeId forgiving(Builder& builder, NodeId condition);

}  // namespace camc::graph
