#include "compiler/present/diff/unit_judge.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace camc::diff {

UnitJudge::UnitJudge(const solve::Calculation& before, const solve::Calculation& after) {
  using syntax::StatementKind;
  std::set<std::pair<StatementKind, std::string>> declared;
  for (const solve::Calculation* side : {&after, &before}) {
    for (const auto& file : side->model.files) {
      for (const syntax::Statement& statement : file->statements) {
        bool wanted = statement.kind == StatementKind::Unit || statement.kind == StatementKind::Dimension;
        if (wanted && declared.emplace(statement.kind, statement.name().text).second)
          declarations_.append(side->sources->text(statement.span)).push_back('\n');
      }
    }
  }
}

bool UnitJudge::sameDimension(const std::string& first, const std::string& second) {
  if (first == second) return true;
  auto [answer, isNew] = answers_.try_emplace({first, second});
  if (!isNew) return answer->second;
  auto sample = [](const std::string& unit) { return unit.empty() ? "1" : "infinity -> " + unit; };
  std::string question = fmt::format("_a = {}\n_b = {}\n_either = max(_a, _b)\n", sample(first), sample(second));
  solve::Calculation trial = solve::compile("units", question + declarations_, {});
  auto inQuestion = [&](const Diagnostic& diagnostic) { return diagnostic.span.begin < question.size(); };
  auto either = trial.model.find("_either");
  return answer->second = std::ranges::none_of(trial.diagnostics, inQuestion) && either != model::none &&
                          trial.model.definitions[either].quantity.has_value();
}

}  // namespace camc::diff
