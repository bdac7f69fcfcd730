// Instances. One is expanded when first looked into: its statements, those that `like` copies and those that reach in
// by a path are merged, and handed to its fields and parts. `like` copies statements rather than values, so a copied
// formula follows what the copy replaces.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

// `owner` is the instance in whose block or kind it is declared, if any.
Instance* newInstance(Context& context, std::string path, const Entry& origin, Instance* owner);

// False if it is broken.
bool expand(Context& context, Instance& instance);

// Hands a statement with a path, or one from the command line or a sweep, to the file-level value that it starts with.
void route(Context& context, const Entry& entry);

// What a path from the file leads to. Null after an error.
Member* followPath(Context& context, const std::vector<syntax::Name>& path, const Scope* scope);

}  // namespace camc::elaborate
