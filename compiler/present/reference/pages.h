// The pages of `camc doc`.
#pragma once

#include "compiler/present/reference/catalogue.h"
#include "compiler/present/reference/page.h"
#include "compiler/source/diagnostics/diagnostic.h"

namespace camc::reference {

// What there is, a line an item.
Page indexPage(const Catalogue& catalogue);

// Everything: docs/library.md.
Page manualPage(const Catalogue& catalogue);

// An item, a field such as `cam.angle`, or a subject. A name may be several things: `min` is a function and a unit.
std::variant<Page, Diagnostic> lookUp(const Catalogue& catalogue, const std::string& name);

// The declaration, its doc comment and its limits.
Page briefPage(const Item& item);

// The same with a kind's fields and a block to paste, or with what a unit measures.
Page itemPage(const Catalogue& catalogue, const Item& item);

Page subjectPage(const Catalogue& catalogue, const Subject& subject);

}  // namespace camc::reference
