// The graph in exact arithmetic, as nearly as MPFR's 300 bits give it, and by other code than camc's.
#pragma once

#include <boost/multiprecision/mpfr.hpp>
#include <map>

#include "compiler/model/graph/graph.h"

namespace camc::test {

using Exact =
    boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<90>, boost::multiprecision::et_off>;

// NaN for a fault, by the language's rules. A new function must be added here before its tests pass.
Exact exactly(graph::Op op, const Exact& a, const Exact& b);

// Of a program without loops. What is constant over the box is a double by definition, so `constants` gives it, by
// node.
Exact exactValue(const graph::Graph& graph, graph::NodeId id, std::span<const double> inputs,
                 const std::map<graph::NodeId, double>& constants);

}  // namespace camc::test
