// How each operator is written.
#pragma once

#include <string_view>

#include "compiler/source/syntax/tree.h"

namespace camc::syntax {

constexpr std::string_view spelling(Operator op) {
  switch (op) {
    case Operator::Add: return "+";
    case Operator::Subtract: return "-";
    case Operator::Multiply: return "*";
    case Operator::Divide: return "/";
    case Operator::Power: return "^";
    case Operator::And: return "and";
    case Operator::Or: return "or";
    case Operator::Less: return "<";
    case Operator::LessEqual: return "<=";
    case Operator::Greater: return ">";
    case Operator::GreaterEqual: return ">=";
    case Operator::Equal: return "==";
    case Operator::NotEqual: return "!=";
  }
  __builtin_unreachable();
}

}  // namespace camc::syntax
