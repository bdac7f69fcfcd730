// A minimisation restated without the kinks of its objective. The least of the largest of some terms is the least t
// that none of them exceeds, and that problem is smooth: its epigraph form. Each group of terms adds one such unknown.
#pragma once

#include "runtime/optimize/interior_point.h"
#include "runtime/optimize/problem.h"

namespace camc::optimize {

class Epigraph {
 public:
  // The problem must have a structure. If that has no parts, the objective is taken as it is.
  explicit Epigraph(Problem& problem);
  Epigraph(const Epigraph&) = delete;
  Epigraph& operator=(const Epigraph&) = delete;

  // Its first rows are the problem's constraints, in their order.
  const SmoothProgram& program() const { return program_; }
  // Appends the added unknowns to a start and to its sizes. False if a term has no value there.
  bool extend(Vector& x, Vector& sizes);

 private:
  // A row of the program is `sign` times a row of the constraints or of the parts, less the unknown of its group.
  struct Source {
    std::size_t row = 0;
    double sign = 1;
    std::optional<std::size_t> group;
  };

  void addRow(nonlinear::Pattern& pattern, Evaluator& from, Source source, RowKind kind);
  void evaluate(std::span<const double> x, std::span<Residual> rows);
  void differentiate(std::span<const double> x, std::span<double> entries);

  Problem& problem_;
  const Structure& structure_;
  Evaluator parts_;
  std::size_t ownRows_ = 0;  // those that come from the problem itself
  std::vector<Source> sources_;
  SmoothProgram program_;
};

}  // namespace camc::optimize
