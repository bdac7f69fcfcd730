#include "runtime/optimize/epigraph.h"

namespace camc::optimize {

Epigraph::Epigraph(Problem& problem) : problem_(problem), structure_(*problem.structure()), parts_(structure_.parts) {
  const std::size_t unknowns = problem.unknowns();
  nonlinear::Pattern pattern{unknowns + structure_.groups};
  for (std::size_t i = 1; i < problem.rows(); ++i)
    addRow(pattern, problem.evaluator(), {i}, problem.isEquation(i) ? RowKind::Zero : RowKind::Limited);
  if (structure_.terms.empty()) addRow(pattern, problem.evaluator(), {0}, RowKind::Cost);
  ownRows_ = sources_.size();
  for (std::size_t i = 0; i < structure_.terms.size(); ++i) {
    const auto [role, group] = structure_.terms[i];
    if (role == Role::Plain || role == Role::Square) {
      addRow(pattern, parts_, {i}, role == Role::Plain ? RowKind::Cost : RowKind::Square);
      continue;
    }
    addRow(pattern, parts_, {i, 1, group}, RowKind::Limited);
    if (role == Role::Magnitude) addRow(pattern, parts_, {i, -1, group}, RowKind::Limited);
  }
  for (std::size_t j = unknowns; j < pattern.columns; ++j) {
    pattern.addRow({&j, 1});
    program_.kinds.push_back(RowKind::Cost);
  }

  nonlinear::Pattern couplings =
      structure_.couplings ? *structure_.couplings : *nonlinear::fullPattern(unknowns, unknowns);
  couplings.columns = pattern.columns;
  couplings.starts.resize(pattern.columns + 1, couplings.indices.size());
  program_.couplings = std::make_shared<nonlinear::Pattern>(std::move(couplings));

  System& system = program_.system;
  system.unknowns = problem.ranges();
  system.unknowns.resize(pattern.columns);
  system.rows = pattern.rows();
  // The problem's own evaluator counts the work of its rows.
  system.cost = structure_.terms.empty() ? 0 : structure_.parts.cost;
  system.pattern = std::make_shared<nonlinear::Pattern>(std::move(pattern));
  system.evaluate = std::bind_front(&Epigraph::evaluate, this);
  system.differentiate = std::bind_front(&Epigraph::differentiate, this);
}

void Epigraph::addRow(nonlinear::Pattern& pattern, Evaluator& from, Source source, RowKind kind) {
  const std::span<const std::size_t> columns = from.pattern()->row(source.row);
  pattern.indices.insert(pattern.indices.end(), columns.begin(), columns.end());
  if (source.group) pattern.indices.push_back(problem_.unknowns() + *source.group);
  pattern.addRow();
  sources_.push_back(source);
  program_.kinds.push_back(kind);
}

void Epigraph::evaluate(std::span<const double> x, std::span<Residual> rows) {
  const std::span<const double> own = x.first(problem_.unknowns()), added = x.subspan(own.size());
  const Point whole = ownRows_ > 0 ? problem_.at({own.begin(), own.end()}) : Point{};
  std::vector<Residual> terms(structure_.terms.size());
  if (!terms.empty()) structure_.parts.evaluate(own, terms);
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    const Source& source = sources_[i];
    const Residual& row = (i < ownRows_ ? whole.rows : terms)[source.row];
    rows[i] = {source.sign * row.value - (source.group ? added[*source.group] : 0), row.scale, row.noise};
  }
  for (std::size_t k = 0; k < added.size(); ++k) rows[sources_.size() + k] = {added[k]};
}

// Entries without a formula stay as they are, for the program's evaluator to find by differences.
void Epigraph::differentiate(std::span<const double> x, std::span<double> entries) {
  const std::span<const double> own = x.first(problem_.unknowns());
  const auto slopesOf = [&](Evaluator& evaluator, bool isNeeded) {
    if (!isNeeded) return nonlinear::SparseMatrix();
    nonlinear::SparseMatrix slopes(evaluator.pattern());
    std::ranges::fill(slopes.entries, NAN);
    if (evaluator.system().differentiate) evaluator.system().differentiate(own, slopes.entries);
    return slopes;
  };
  const nonlinear::SparseMatrix whole = slopesOf(problem_.evaluator(), ownRows_ > 0);
  const nonlinear::SparseMatrix terms = slopesOf(parts_, !structure_.terms.empty());
  auto next = entries.begin();
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    const Source& source = sources_[i];
    for (const double slope : (i < ownRows_ ? whole : terms).row(source.row)) *next++ = source.sign * slope;
    if (source.group) *next++ = -1;
  }
  std::fill(next, entries.end(), 1);
}

bool Epigraph::extend(Vector& x, Vector& sizes) {
  if (structure_.groups == 0) return true;
  const Point point = parts_.at(x);
  if (!point.defined()) return false;
  nonlinear::SparseMatrix slopes = parts_.sparseJacobian(point);
  slopes.scaleColumns(sizes);
  const std::size_t first = x.size();
  x.resize(first + structure_.groups, -infinity);
  sizes.resize(x.size(), 0);
  for (const Source& source : sources_) {
    if (!source.group) continue;
    const std::size_t j = first + *source.group;
    const double value = source.sign * point.rows[source.row].value;
    x[j] = std::max(x[j], value);
    sizes[j] = std::max({sizes[j], largestMagnitude(slopes.row(source.row)), std::abs(value)});
  }
  constexpr double headroom = 0.01;  // so that the start is strictly inside the new constraints
  for (std::size_t j = first; j < x.size(); ++j) {
    if (sizes[j] == 0) sizes[j] = 1;
    x[j] += headroom * sizes[j];
  }
  return true;
}

}  // namespace camc::optimize
