// The names from earlier stages that the elaborator uses on nearly every line.
#pragma once

#include "compiler/model/dimension.h"
#include "compiler/model/model.h"
#include "compiler/source/syntax/tree.h"

namespace camc::state {

using syntax::Expr;
using syntax::ExprKind;
using syntax::Statement;
using syntax::StatementKind;

using graph::NodeId;
using graph::noNode;
using graph::Op;

using model::Definition;
using model::DefinitionId;
using model::DimensionId;
using model::Form;
using model::InstanceId;
using model::listNames;
using model::Model;
using model::none;
using model::plainNumber;
using model::Rational;
using model::Reference;
using model::Role;
using model::showNumber;
using model::UnitId;
using model::Variable;

}  // namespace camc::state
