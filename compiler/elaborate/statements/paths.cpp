#include "compiler/elaborate/statements/paths.h"

#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/lookup/unknown_names.h"
#include "compiler/elaborate/statements/rates.h"

namespace camc::statements {

using namespace state;
using namespace lookup;

namespace {

Value notAPart(Context& context, const syntax::Name& name, const syntax::Name& next) {
  return context.fail(
      error("not-a-part", name.span,
            fmt::format("`{}` is not an instance declared here, so its `{}` cannot be set", name.text, next.text))
          .hint(fmt::format("make a changed copy, `KIND NAME like … {{ {} = … }}`, and set `{}` to that", next.text,
                            name.text)));
}

Member* findHead(Context& context, const syntax::Name& name, const Scope* scope, bool rate) {
  if (Declaration* declaration = findDeclaration(context, *scope->module, library::Namespace::Values, name.text)) {
    context.link(name.span, declaration->statement->name().span);
    return declaration->member;
  }
  Diagnostic unknown = rate ? rateWithoutStart(name)
                            : error("unknown-name", name.span, fmt::format("the design has no `{}`", name.text));
  if (!suggest(unknown, name, visibleNames(context, *scope->module, library::Namespace::Values)) && !rate) {
    unknown.hint(fmt::format("an instance's input is named by its path, as in `machine.{}`", name.text));
  }
  context.fail(unknown);
  return nullptr;
}

}  // namespace

void deliver(Context& context, Member& member, Entry entry) {
  if (entry.reachesFurther()) {
    if (member.instance == nullptr) {
      if (member.declared.statement->kind != StatementKind::Error)
        notAPart(context, entry.name(), entry.statement->path[entry.depth + 1]);
      return;
    }
    ++entry.depth;
    member.instance->incoming.push_back(entry);
  } else if (member.instance != nullptr) {
    context.fail(error("wrong-type", entry.name().span,
                       fmt::format("`{}` is an instance, and cannot be given a value", member.path))
                     .hint(fmt::format("set one of its fields, as in `{}.… = …`", entry.name().text)));
  } else if (entry.statement->kind != StatementKind::Rate) {
    member.setting = entry;
    member.cell->span = entry.statement->span;
  } else if (member.rate && member.rate->generation == entry.generation && !entry.overrides) {
    context.fail(definedTwice(member.path + "'", entry.name().span, member.rate->name().span));
  } else {
    giveRate(context, member, entry);
  }
}

void route(Context& context, const Entry& entry) {
  bool rate = entry.statement->kind == StatementKind::Rate && !entry.reachesFurther();
  if (Member* head = findHead(context, entry.name(), entry.scope, rate)) deliver(context, *head, entry);
}

Member* followPath(Context& context, const std::vector<syntax::Name>& path, const Scope* scope) {
  Member* member = findHead(context, path.front(), scope, false);
  for (std::size_t i = 1; member != nullptr && i < path.size(); ++i) {
    Instance* instance = member->instance;
    if (instance == nullptr) notAPart(context, path[i - 1], path[i]);
    if (instance == nullptr || !expand(context, *instance)) return nullptr;
    member = findField(*instance, path[i].text, true);
    if (member == nullptr) context.fail(unknownField(context, *instance, path[i]));
  }
  return member;
}

}  // namespace camc::statements
