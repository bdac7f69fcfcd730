// The tables of what a design gives: its results, its checks, and how far they can be trusted.
#pragma once

#include <span>

#include "compiler/present/explain/working.h"
#include "compiler/present/report/content.h"

namespace camc::report {

// The unknowns, the choices and the objective, each with its name, its value and its description.
std::vector<Row> solvedRows(const explain::Working& working);
// The same of the file's computed values, and of those that it shows.
std::vector<Row> computedRows(const explain::Working& working);
// A table for each kind, with the values of its instances side by side.
Blocks instanceTables(const explain::Working& working, const std::vector<model::DefinitionId>& values);
// The values that the instances' kinds show.
std::vector<model::DefinitionId> mainResults(const explain::Working& working);
Blocks leftOutResults(const explain::Working& working);

// Those that fail, the worst first; those that hold, the nearest to failing first; those that are not checked.
std::vector<std::size_t> checksByConcern(const explain::Working& working);
Table checkTable(const explain::Working& working, std::span<const std::size_t> checks);

Blocks runnersUp(const explain::Working& working);
Blocks proofs(const explain::Working& working);
Blocks warnings(const explain::Working& working, const Diagnostics& warnings);
Blocks sampling(const explain::Working& working);

Text checkName(const explain::Working& working, const model::Check& check);
// "needs `b.load`".
Text whatItLacks(const explain::Working& working, const model::Check& check);

Text valueText(const explain::Working& working, model::DefinitionId id);
// A definition's path without that of its instance.
std::string localName(const model::Model& model, const model::Definition& definition);

}  // namespace camc::report
