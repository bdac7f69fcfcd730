// The first pages of a report: what a reader needs to sign it or send it back.
#pragma once

#include "compiler/present/explain/working.h"

namespace camc::report {

std::string verdict(const explain::Working& working, const Diagnostics& warnings);
std::string results(const explain::Working& working);
std::string checks(const explain::Working& working);
std::string runnersUp(const explain::Working& working);
std::string proofs(const explain::Working& working);
std::string warnings(const explain::Working& working, const Diagnostics& warnings);
std::string sampling(const explain::Working& working);

std::string checkName(const model::Model& model, const model::Check& check);

std::string valueMarkup(const explain::Working& working, model::DefinitionId id);
// A definition's path without that of its instance.
std::string localName(const model::Model& model, const model::Definition& definition);

}  // namespace camc::report
