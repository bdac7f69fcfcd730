// The body of a report: the working, in the order and the sections of the design's own file.
#pragma once

#include "compiler/present/explain/chain.h"
#include "compiler/present/report/content.h"
#include "compiler/source/syntax/documentation.h"

namespace camc::report {

// A plot or a sweep that is to stand among the working, where it is written.
struct Exhibit {
  Span site;
  Blocks blocks;
};

Blocks calculation(const explain::Chain& chain, const std::vector<syntax::Section>& sections,
                   const std::vector<Exhibit>& exhibits);

}  // namespace camc::report
