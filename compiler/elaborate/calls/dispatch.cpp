#include "compiler/elaborate/calls/dispatch.h"

#include "compiler/elaborate/calls/builtins.h"
#include "compiler/elaborate/calls/functions.h"
#include "compiler/elaborate/expressions/picks.h"
#include "compiler/elaborate/expressions/references.h"
#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/lookup/unknown_names.h"

namespace camc::calls {

using namespace state;
using namespace lookup;
using namespace expressions;

Value evaluateCall(Context& context, const Expr& call, const Scope* scope) {
  if (const FoundFunction own = findOwnFunction(call.name.text, scope); own.declaration != nullptr)
    return callDeclared(context, call, scope, *own.declaration, own.instance);
  Module& module = *scope->module;
  Builtin builtin = findBuiltin(call.name.text);
  if (builtin != nullptr && (module.isLibrary() || !library::isPrivate(call.name.text)))
    return builtin(context, call, scope);
  Declaration* declaration = findDeclaration(context, module, library::Namespace::Functions, call.name.text);
  if (declaration == nullptr) return unknownFunction(context, call, scope);
  return callDeclared(context, call, scope, *declaration, nullptr);
}

namespace {

Value callOn(Context& context, Instance& instance, const Expr& call, const Scope* scope) {
  if (!expand(context, instance) || hasBrokenField(instance, call.name.text)) return {};
  Declaration* function = findFunction(instance, call.name.text);
  if (function != nullptr && isVisible(*function, scope)) {
    if (context.model.withWorking && !context.inTrial()) {
      context.model.fieldCalls[call.name.span].insert(
          {function->statement, instance.id, scope->instance != nullptr ? scope->instance->id : none});
    }
    return callDeclared(context, call, scope, *function, &instance);
  }
  const Member* field = findField(instance, call.name.text, true);
  if (field == nullptr || !isVisible(*field, scope)) return missingField(context, instance, call, scope);
  std::string path = context.quote({call.span.file, call.span.begin, call.name.span.end});
  return context.fail(
      error("unknown-function", call.name.span, fmt::format("`{}` is a value, not a function", path))
          .hint(fmt::format("to multiply write `{0} * (…)`, and for an element of a list `{0}[1]`", path)));
}

}  // namespace

Value evaluateFieldCall(Context& context, const Expr& call, const Scope* scope) {
  Value owner = evaluate(context, call.operands[0], scope);
  if (!owner.usable()) return owner;
  if (!owner.isInstance() || owner.isList()) return notAnInstance(context, owner, call);
  auto callIt = [&](Instance& instance) { return callOn(context, instance, call, scope); };
  return owner.sort == Sort::Picked ? ofPickedInstance(context, owner, call.span, callIt) : callIt(*owner.instance);
}

}  // namespace camc::calls
