#include "compiler/elaborate/calls/file_units.h"

#include "compiler/elaborate/typing/display.h"
#include "runtime/tables/unit_words.h"

namespace camc::calls {

using namespace state;
using namespace typing;

namespace {

using Basis = tables::FileUnit::Basis;

class UnitDecision {
 public:
  UnitDecision(Context& context, const TableFile& file, const UnitQuestion& question)
      : context_(context),
        file_(file),
        question_(question),
        unit_(question.inFile),
        known_(file.resolve(unit_.spelling)) {}

  std::optional<ResolvedUnit> withoutCall() const {
    if (unit_.written.empty() || unit_.spelling == "1") return ResolvedUnit();
    if (unit_.basis == Basis::Suggestion) {
      context_.fail(warning("unit-not-applied", question_.span,
                            fmt::format("`{}` seems to give this column in `{}`, but it is read as plain numbers",
                                        file_.path(), unit_.written))
                        .hint(howToApply()));
      return ResolvedUnit();
    }
    if (known_) return known_;
    context_.fail(error("unknown-unit", question_.span, stated() + ", which is not a known unit")
                      .hint(R"(say what it is, as in `unit = "N"`, or `unit = "1"` for plain numbers)"));
    return std::nullopt;
  }

  std::optional<ResolvedUnit> withCall(const ResolvedUnit& asked) const {
    if (std::optional<ResolvedUnit> agreeing = readAs(file_, unit_, asked.dimension)) return agreeing;
    if (known_ && unit_.basis == Basis::Symbol) {
      context_.fail(error("dimension-mismatch", question_.span,
                          fmt::format("the header of `{}` gives this column in {}, which is {}; `{}` is {}",
                                      file_.path(), unit_.written, describe(context_, known_->dimension),
                                      question_.asked, describe(context_, asked.dimension)))
                        .hint("check that this is the right column; if it is, leave `unit` out"));
      return std::nullopt;
    }
    const bool declined = unit_.basis == Basis::Suggestion && question_.asked == "1";
    if (!unit_.written.empty() && !declined) {
      const std::string what = known_ ? describe(context_, known_->dimension) : "not a known unit";
      context_.fail(warning("unknown-unit", question_.span,
                            fmt::format("{}, which is {}; it is read as `{}`", stated(), what, question_.asked))
                        .hint("if these are not the same unit, the numbers are wrong: correct `unit`"));
    }
    if (const std::optional<std::string> word = contradictingWord(asked)) {
      context_.fail(warning("unit-in-heading", question_.span,
                            fmt::format("the heading `{}` ends in `{}`, but the column is read as `{}`",
                                        question_.heading, *word, question_.asked))
                        .hint(fmt::format("if that is its unit, write `unit = \"{}\"`", *word)));
    }
    return asked;
  }

 private:
  std::string stated() const {
    return fmt::format("the header of `{}` gives this column in `{}`", file_.path(), unit_.written);
  }

  std::string howToApply() const {
    constexpr const char* noScaling = "and remove any factor or unit that the design gives these numbers";
    if (!known_) return fmt::format(R"(say what that is, as in `unit = "N"`, {})", noScaling);
    std::string choices = fmt::format(R"(`unit = "{}"`)", unit_.spelling);
    if (tables::asAcceleration(unit_.spelling)) choices += R"( for a mass or `unit = "m/s^2"` for an acceleration)";
    if (const auto force = tables::withPoundsAsForce(unit_.spelling)) {
      choices += fmt::format(R"( for a mass or `unit = "{}"` for a force)", *force);
    }
    // For a plain unit such as %, `unit = "1"` would apply the file's scale too.
    return fmt::format("add {}, {}{}", choices, noScaling,
                       known_->dimension == plainNumber ? "" : R"(; or add `unit = "1"` to keep them plain)");
  }

  // The last word of a heading such as `force_kN`, if it is a unit like `asked` but of another size.
  std::optional<std::string> contradictingWord(const ResolvedUnit& asked) const {
    const std::size_t gap = question_.heading.find_last_of(" _");
    if (gap == std::string::npos) return std::nullopt;
    std::string word = question_.heading.substr(gap + 1);
    const std::optional<ResolvedUnit> unit = file_.resolve(word);
    const bool isNumber = word.find_first_not_of("0123456789") == std::string::npos;
    if (isNumber || !unit || unit->dimension != asked.dimension || unit->scale == asked.scale) return std::nullopt;
    return word;
  }

  Context& context_;
  const TableFile& file_;
  const UnitQuestion& question_;
  const tables::FileUnit& unit_;
  std::optional<ResolvedUnit> known_;
};

}  // namespace

std::optional<ResolvedUnit> unitOfNumbers(Context& context, const TableFile& file, const UnitQuestion& question) {
  const UnitDecision decision(context, file, question);
  if (question.asked.empty()) return decision.withoutCall();
  if (const std::optional<ResolvedUnit> asked = file.resolve(question.asked)) return decision.withCall(*asked);
  context.fail(error("unknown-unit", question.span, fmt::format("there is no unit `{}`", question.asked))
                   .hint(R"(write it as after a number, as in `unit = "N*m"`, or `unit = "1"` for plain numbers)"));
  return std::nullopt;
}

std::optional<ResolvedUnit> readAs(const TableFile& file, const tables::FileUnit& unit, DimensionId dimension) {
  std::optional<ResolvedUnit> meaning = file.resolve(unit.spelling);
  if (!meaning || meaning->dimension == dimension) return meaning;
  if (const std::optional<std::string> force = tables::withPoundsAsForce(unit.spelling)) meaning = file.resolve(*force);
  if (const std::optional<double> gravity = tables::asAcceleration(unit.spelling)) {
    meaning = file.resolve("m/s^2");
    if (meaning) meaning->scale = *gravity;
  }
  return meaning && meaning->dimension == dimension ? meaning : std::nullopt;
}

}  // namespace camc::calls
