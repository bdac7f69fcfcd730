#include "compiler/elaborate/lookup/placement.h"

#include <algorithm>
#include <array>

namespace camc::lookup {

using namespace state;

namespace {

struct Rule {
  std::vector<Place> places;
  const char* advice;
};

Rule ruleFor(const Statement& statement) {
  using enum Place;
  switch (statement.kind) {
    case StatementKind::Error: return {{File, Kind, Instance, Function, Sweep, Plot}};
    case StatementKind::Define:
      if (statement.path.size() > 1) return {{File, Instance}, "set the field in that instance's own block"};
      if (statement.unknown) return {{File, Kind, Instance}, "declare the unknown in the file, and use it by name"};
      return {{File, Kind, Instance, Function, Plot}, "a sweep holds `vary` and `show`; define values outside it"};
    case StatementKind::Input: return {{Kind}, "`input` declares a kind's input; elsewhere write `name = value`"};
    case StatementKind::Where:
      return {{Kind, Function}, "`where` belongs in a kind or a function; elsewhere write `check`"};
    case StatementKind::Show: return {{File, Kind, Instance, Sweep}, "move it to the file"};
    case StatementKind::Vary: return {{Sweep}, "put it in a block: `sweep NAME { vary … }`"};
    case StatementKind::Mark: return {{Plot}, "put it in a block: `plot \"title\" { … }`"};
    case StatementKind::Native: return {{}, "`native fn` is for the library only; write `fn name(…) = …`"};
    case StatementKind::Function:
      return {{File, Kind}, "move it into a kind, or to the top level of the file; is a `}` missing above?"};
    case StatementKind::Dimension:
      if (statement.type && !statement.shownIn)
        return {{File, Kind}, "move it into a kind, or to the top level of the file"};
      [[fallthrough]];
    case StatementKind::Use:
    case StatementKind::Unit:
    case StatementKind::Kind:
    case StatementKind::Sweep:
      return {{File}, "move it out of the block, to the top level of the file; is a `}` missing above?"};
    case StatementKind::Rate:
    case StatementKind::Random:
    case StatementKind::Require:
    case StatementKind::Check:
    case StatementKind::Minimize:
    case StatementKind::Maximize:
    case StatementKind::Instance:
    case StatementKind::Plot: break;
  }
  if (statement.path.size() > 1) return {{File, Instance}, "set the field in that instance's own block"};
  return {{File, Kind, Instance}, "move it to the file, a kind or an instance's block"};
}

}  // namespace

bool isInPlace(Context& context, const Statement& statement, Place place) {
  if (context.inLibrary(statement.span)) return true;
  Rule rule = ruleFor(statement);
  if (std::ranges::count(rule.places, place) > 0) return true;
  constexpr std::array words{
      "at the top level of a file", "in a kind", "in an instance's block", "in a function", "in a sweep", "in a plot"};
  context.fail(error("misplaced-statement", statement.span,
                     fmt::format("this statement cannot stand {}", words[static_cast<std::size_t>(place)]))
                   .hint(rule.advice));
  return false;
}

}  // namespace camc::lookup
