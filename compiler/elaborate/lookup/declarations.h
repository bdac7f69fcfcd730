// The names at the top level of a file, in its four namespaces. A declaration of the library is parsed and declared
// when it is first looked up.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::lookup {

// `owner` is the instance in whose block or kind it is declared, if any, and `row` the row that it stands for.
state::Instance* newInstance(state::Context& context, std::string path, const state::Entry& origin,
                             state::Instance* owner, const state::Row* row = nullptr);

// An instance with no input set, through which to look into a kind.
state::Instance& newStandIn(state::Context& context, const state::Declaration& kind);

state::Member* newMember(state::Context& context, std::string path, state::Instance* owner,
                         const state::Entry& declared);

// The user's line that gives the member its value, or else that of its instance.
Span siteOf(state::Context& context, const state::Member& member);

// Nothing for a statement that declares no name.
std::optional<library::Namespace> namespaceOf(const syntax::Statement& statement);

state::Declaration* declare(state::Context& context, state::Module& module, library::Namespace space,
                            const syntax::Statement& statement);

// Among a file's own names and those that it `use`s. Null if there is none.
state::Declaration* findOwn(state::Module& module, library::Namespace space, const std::string& name);

// There, or else in the library.
state::Declaration* findDeclaration(state::Context& context, state::Module& module, library::Namespace space,
                                    const std::string& name);

// All that a file can name, for "did you mean".
std::vector<std::string> visibleNames(state::Context& context, state::Module& module, library::Namespace space);

Diagnostic definedTwice(const std::string& name, Span second, Span first);

}  // namespace camc::lookup
