#include <fmt/format.h>

#include <filesystem>

#include "compiler/lsp/analysis.h"
#include "compiler/present/output/wording.h"

namespace camc::lsp {
namespace {

std::string fileName(std::string path) {
  return std::filesystem::path(path.erase(0, path.rfind('\\') + 1)).filename().string();
}

class Translator {
 public:
  Translator(const solve::Calculation& calculation, Places& places)
      : calculation_(calculation), sources_(*calculation.sources), places_(places) {}

  Problem translate(const Diagnostic& diagnostic) {
    Problem problem{{}, diagnostic.severity == Severity::Error, diagnostic.code, diagnostic.message};
    if (diagnostic.span.file == calculation_.file) {
      problem.range = places_.range(diagnostic.span);
    } else if (diagnostic.span.known()) {
      problem.range = places_.range(lineThatUses(diagnostic.span.file));
      problem.message = fmt::format("{}: {}", placeOf(diagnostic.span), problem.message);
      addRemark(problem, {diagnostic.span, diagnostic.message});
    }
    for (const camc::Label& label : diagnostic.labels) addLabel(problem, label, diagnostic.span);
    for (const std::string& note : diagnostic.notes) problem.message += "\nnote: " + note;
    for (const std::string& hint : diagnostic.hints) problem.message += "\nhint: " + hint;
    for (const Fix& fix : diagnostic.fixes) {
      if (fix.span.file == calculation_.file)
        problem.fixes.push_back({titleOf(fix), {places_.range(fix.span), fix.replacement}});
    }
    return problem;
  }

 private:
  std::string placeOf(Span span) const {
    return fmt::format("{}:{}", fileName(sources_.file(span.file).name), sources_.position(span.file, span.begin).line);
  }

  Span lineThatUses(FileId used) const {
    Span first;
    for (const syntax::Statement& statement : calculation_.model.files.front()->statements) {
      if (!statement.usesFile()) continue;
      if (fileName(statement.label->text) == fileName(sources_.file(used).name)) return statement.span;
      if (!first.known()) first = statement.span;
    }
    return first.known() ? first : Span{calculation_.file};
  }

  void addRemark(Problem& problem, const camc::Label& label) {
    if (sources_.inLibrary(label.span)) return;
    problem.remarks.push_back({{uriOf(sources_.file(label.span.file).name), places_.range(label.span)}, label.text});
  }

  // Few editors show remarks unasked, so what a label says goes into the message too.
  void addLabel(Problem& problem, const camc::Label& label, Span main) {
    constexpr std::size_t longestQuote = 40;
    if (label.text.empty() || !label.span.known()) return;
    std::string_view quote = sources_.text(label.span);
    bool quotable = !quote.empty() && quote.size() <= longestQuote && quote.find('\n') == std::string_view::npos;
    bool nearby = label.span.file == main.file && placeOf(label.span) == placeOf(main);
    problem.message +=
        fmt::format("\n{}: {}", nearby && quotable ? fmt::format("`{}`", quote) : placeOf(label.span), label.text);
    if (label.span != main) addRemark(problem, label);
  }

  std::string titleOf(const Fix& fix) const {
    std::string_view old = sources_.text(fix.span);
    if (fix.replacement.empty()) return fmt::format("Delete `{}`", old);
    return old.empty() ? fmt::format("Insert `{}`", fix.replacement)
                       : fmt::format("Change `{}` to `{}`", old, fix.replacement);
  }

  const solve::Calculation& calculation_;
  const Sources& sources_;
  Places& places_;
};

Diagnostic failureOf(const model::Model& model, const model::Check& check, const solve::Verdict& verdict) {
  std::string message = "check fails: " + output::nameOfCheck(model, check);
  if (verdict.margin) message += ": " + output::showComparison(model, *verdict.margin);
  if (std::string margin = output::showMargin(model, verdict); !margin.empty()) message += ", " + margin;
  return {.severity = Severity::Warning, .code = "check-fails", .message = message, .span = check.site};
}

}  // namespace

std::vector<Problem> problemsOf(const solve::Calculation& calculation, Places& places) {
  Translator translator(calculation, places);
  std::vector<Problem> problems;
  problems.reserve(calculation.diagnostics.size());
  for (const Diagnostic& diagnostic : calculation.diagnostics) problems.push_back(translator.translate(diagnostic));
  for (std::size_t i = 0; calculation.solution && i < calculation.model.checks.size(); ++i) {
    const solve::Verdict& verdict = calculation.solution->checks[i];
    if (!verdict.passed.value_or(true))
      problems.push_back(translator.translate(failureOf(calculation.model, calculation.model.checks[i], verdict)));
  }
  return problems;
}

}  // namespace camc::lsp
