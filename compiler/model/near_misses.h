// When `first` finds nothing, says which candidates came nearest.
#pragma once

#include "compiler/model/model.h"
#include "compiler/source/diagnostics/diagnostic.h"

namespace camc::model {

// `evidence` is as Search describes it.
void noteNearMisses(Diagnostic& diagnostic, const Model& model, const Search& search,
                    std::span<const std::vector<double>> evidence);

}  // namespace camc::model
