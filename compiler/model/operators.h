// The graph's operation for each operator of the language.
#pragma once

#include "compiler/model/graph/graph.h"
#include "compiler/source/syntax/tree.h"

namespace camc::model {

inline graph::Op opFor(syntax::Operator op) {
  using syntax::Operator;
  switch (op) {
    case Operator::Add: return graph::Op::Add;
    case Operator::Subtract: return graph::Op::Subtract;
    case Operator::Multiply: return graph::Op::Multiply;
    case Operator::Divide: return graph::Op::Divide;
    case Operator::Power: return graph::Op::Power;
    case Operator::And: return graph::Op::And;
    case Operator::Or: return graph::Op::Or;
    case Operator::Less: return graph::Op::Less;
    case Operator::LessEqual: return graph::Op::LessEqual;
    case Operator::Greater: return graph::Op::Greater;
    case Operator::GreaterEqual: return graph::Op::GreaterEqual;
    case Operator::Equal: return graph::Op::Equal;
    case Operator::NotEqual: return graph::Op::NotEqual;
  }
  __builtin_unreachable();
}

}  // namespace camc::model
