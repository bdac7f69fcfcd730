// A solved design as a document. It holds no date and no folder's name, so one design at one commit always gives the
// same bytes.
#pragma once

#include "compiler/present/report/content.h"
#include "compiler/solve/calculation.h"

namespace camc::report {

struct Request {
  std::string_view bytes;      // of the design, from which its sweeps are compiled again
  elaborate::Options options;  // as for `camc solve`
  graph::RunSettings run;
  bool brief = false;
};

// `calculation` is solved, with Options::plots and Options::working.
Document compose(const solve::Calculation& calculation, const Request& request);

}  // namespace camc::report
