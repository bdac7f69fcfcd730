// Files and their four namespaces.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

// Makes the modules of the library, the design and all that it uses.
void loadModules(Context& context, FileId design);

inline Module& libraryOf(Context& context) { return context.modules[0]; }
inline Module& designOf(Context& context) { return context.modules[1]; }

// Among a file's own names and those it uses. Null if there is none.
Declaration* findOwn(Module& module, library::Namespace space, const std::string& name);
// There, or else in the library.
Declaration* findDeclaration(Context& context, Module& module, library::Namespace space, const std::string& name);
std::vector<std::string> visibleNames(Context& context, Module& module, library::Namespace space);

// A path written in a file, as the operating system wants it.
std::string pathFrom(const Module& module, std::string written);

Diagnostic definedTwice(const std::string& name, Span second, Span first);

}  // namespace camc::elaborate
