#include "compiler/elaborate/typing/unknown_units.h"

#include <algorithm>
#include <array>
#include <cctype>

#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/names.h"

namespace camc::typing {

using namespace state;
using namespace lookup;

namespace {

// In `w / 2 pi` the divisor is all of `2 pi`, which a mere `*` would cut in two.
Diagnostic nameInUnit(Context& context, const Expr& literal, std::size_t index) {
  const syntax::UnitFactor& factor = literal.unit->factors[index];
  auto [before, after] = splitBefore(context, literal, index);
  const std::string mended = fmt::format("{} {} {}", before, factor.divides ? "/" : "*", after);
  Diagnostic glued =
      error("name-in-unit", factor.name.span, fmt::format("`{}` is a value, not a unit", factor.name.text));
  const std::string_view ahead = context.sources.text({literal.span.file, 0, literal.span.begin});
  if (!ahead.substr(0, ahead.find_last_not_of(" \t\n-") + 1).ends_with('/'))
    return glued.hint(fmt::format("write `{}`", mended)).fix(literal.span, mended);
  glued.hint(fmt::format("to divide by all of it write `({})`", mended)).fix(literal.span, "(" + mended + ")");
  if (literal.unit->factors.size() == 1 && factor.name.text == "pi") return glued;
  return glued.hint(fmt::format("to divide by `{}` alone write `{}`", before, mended)).fix(literal.span, mended);
}

// The declaration that `name` needs if it is an SI prefix before a known unit, as `krpm` is.
std::optional<std::string> asPrefixed(const std::string& name, const std::vector<std::string>& units) {
  constexpr std::array<std::pair<std::string_view, const char*>, 8> prefixes{{{"G", "1e9"},
                                                                              {"M", "1e6"},
                                                                              {"k", "1e3"},
                                                                              {"c", "0.01"},
                                                                              {"m", "1e-3"},
                                                                              {"µ", "1e-6"},
                                                                              {"u", "1e-6"},
                                                                              {"n", "1e-9"}}};
  for (const auto& [prefix, size] : prefixes) {
    if (name.starts_with(prefix) && std::ranges::count(units, name.substr(prefix.size())) > 0)
      return fmt::format("unit {} = {} {}", name, size, name.substr(prefix.size()));
  }
  return std::nullopt;
}

void hintAtSpelling(Diagnostic& unknown, const syntax::Name& name, const std::vector<std::string>& units) {
  std::vector<std::string> alike = namesAlike(name.text, units);
  if (alike.empty() && name.text.size() > 2 && name.text.ends_with('s') && std::islower(name.text[1] & 0x7F) != 0)
    alike = namesAlike(name.text.substr(0, name.text.size() - 1), units);
  const std::optional<std::string> prefixed = asPrefixed(name.text, units);
  if (alike.size() == 1 && !prefixed) {
    unknown.hint(fmt::format("did you mean `{}`?", alike.front())).fix(name.span, alike.front());
    return;
  }
  if (!alike.empty()) {
    unknown.hint(fmt::format("did you mean {}? The case of a letter changes a unit: `m` is milli, and `M` is mega",
                             listNames(alike, "or")));
  }
  if (prefixed) unknown.hint(fmt::format("if its first letter is a prefix, declare it: `{}`", *prefixed));
  if (prefixed || !alike.empty()) return;
  if (const std::string nearest = nearestName(name.text, units); !nearest.empty())
    unknown.note(fmt::format("the nearest in spelling is `{}`, which may be of quite another size", nearest));
  unknown.hint(fmt::format("a unit of your own is declared with its size: `unit {} = …`", name.text));
}

}  // namespace

std::pair<std::string, std::string> splitBefore(Context& context, const Expr& literal, std::size_t index) {
  const syntax::UnitFactor& factor = literal.unit->factors[index];
  std::string before = context.oneLine({literal.span.file, literal.span.begin, factor.name.span.begin});
  for (std::string_view sign : {"*", "/", "·", "×", "⋅", " "}) {
    if (before.ends_with(sign)) before.resize(before.size() - sign.size());
  }
  return {before, context.oneLine({literal.span.file, factor.name.span.begin, literal.span.end})};
}

Diagnostic unknownUnit(Context& context, const syntax::Unit& unit, std::size_t index, const Scope* scope,
                       const Expr* literal) {
  const syntax::Name& name = unit.factors[index].name;
  if (name.text == "год") {
    return error("ambiguous-unit", name.span, "`год` is an hour in Ukrainian and a year in Russian")
        .hint("write `h` for an hour or `year` for a year");
  }
  if (literal != nullptr && (name.text == "pi" || findName(context, name.text, scope)))
    return nameInUnit(context, *literal, index);
  Diagnostic unknown = error("unknown-unit", name.span, fmt::format("there is no unit `{}`", name.text));
  static const std::map<std::string, std::string> spelledOut{
      {"degree", "deg"},  {"degrees", "deg"}, {"inch", "in"},     {"inches", "in"},  {"sec", "s"},
      {"second", "s"},    {"seconds", "s"},   {"hr", "h"},        {"hrs", "h"},      {"hour", "h"},
      {"hours", "h"},     {"minute", "min"},  {"minutes", "min"}, {"turn", "rev"},   {"turns", "rev"},
      {"percent", "%"},   {"mm2", "mm^2"},    {"mm3", "mm^3"},    {"mm4", "mm^4"},   {"m2", "m^2"},
      {"m3", "m^3"},      {"s2", "s^2"},      {"cm2", "cm^2"},    {"gram", "g"},     {"grams", "g"},
      {"radians", "rad"}, {"radian", "rad"},  {"mils", "mil"},    {"celsius", "°C"}, {"fahrenheit", "°F"}};
  if (auto usual = spelledOut.find(name.text); usual != spelledOut.end()) {
    return unknown.hint(fmt::format("write `{}`", usual->second)).fix(name.span, usual->second);
  }
  if (name.text == "cycles" || name.text == "cycle")
    return unknown.hint("a count is a plain number: leave the word out");
  if (name.text == "C" || name.text == "F")
    return unknown.hint(fmt::format("for a temperature write `°{0}` or `deg{0}`", name.text));
  if (name.text == "kgm") return unknown.hint("write `kgf*m` for a torque, or `kg*m` for an unbalance");
  hintAtSpelling(unknown, name, visibleNames(context, *scope->module, library::Namespace::Units));
  return unknown;
}

}  // namespace camc::typing
