// The body of a report: for the file and then for each instance, its inputs, formulas, checks and pictures.
#pragma once

#include "compiler/present/explain/chain.h"

namespace camc::report {

struct Body {
  std::string calculation;
  std::string equations;
  std::string functions;
};

Body writeBody(const explain::Chain& chain);

// The plots of one instance, or those of the file if `owner` is `none`.
std::string figuresOf(const explain::Working& working, model::InstanceId owner);

}  // namespace camc::report
