// The pages of `camc doc`.
#pragma once

#include "compiler/present/reference/catalogue.h"
#include "compiler/present/reference/page.h"
#include "compiler/source/diagnostics/diagnostic.h"

namespace camc::reference {

// The page for a name: an item, a member such as `cam.angle`, a file such as `steels`, a subject such as `stdlib/cams`,
// or `stdlib` for the contents. A name may be several things: `min` is a function and a unit.
std::variant<Page, Diagnostic> lookUp(const Catalogue& catalogue, const std::string& name);

// The declaration, its doc comment and its limits.
Page briefPage(const Item& item);

// The same with a kind's members and a block to paste, or with what a unit measures.
Page itemPage(const Catalogue& catalogue, const Item& item);

// One file's opening comment, and a line for each of its items.
Page sectionPage(const Catalogue& catalogue, const Section& section);

// A line for each item of the library.
Page indexPage(const Catalogue& catalogue);

// A design's own kinds and functions, and whatever else has a `##` comment: a line for each, and perhaps all in full.
Page designPage(const Catalogue& catalogue, bool inFull);

// Every item in full.
Page manualPage(const Catalogue& catalogue);

// The items of one folder in full: docs/library/SUBJECT.md.
Page subjectPage(const Catalogue& catalogue, const std::string& subject);

// A link to each item on its subject's page: docs/library.md.
Page contentsPage(const Catalogue& catalogue);

}  // namespace camc::reference
