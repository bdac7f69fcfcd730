#include "runtime/tables/heading.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <set>
#include <utility>

#include "runtime/tables/number.h"

namespace camc::tables {
namespace {

using Words = std::vector<std::string>;

constexpr std::size_t mostLettersRecased = 6;  // each letter doubles the spellings to try

bool isLetter(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0; }
bool opensBracket(std::string_view text) { return text.starts_with('[') || text.starts_with('('); }
bool closesBracket(std::string_view text) { return text.ends_with(']') || text.ends_with(')'); }
bool meansNoUnit(std::string_view text) {
  return text.empty() || text == "-" || text == "--" || text == "---" || text == "–" || text == "—" || text == "1";
}

// Where the bracket that ends `text` opens.
std::size_t openingBracket(std::string_view text) {
  if (!closesBracket(text)) return std::string_view::npos;
  int depth = 0;
  for (std::size_t at = text.size(); at-- > 0;) {
    depth += static_cast<int>(closesBracket(text.substr(at, 1))) - static_cast<int>(opensBracket(text.substr(at, 1)));
    if (depth == 0) return at;
  }
  return std::string_view::npos;
}

using Characters = std::vector<utf8proc_int32_t>;

Characters charactersOf(std::string_view text) {
  Characters characters(text.size());
  const auto size = static_cast<utf8proc_ssize_t>(text.size());
  const auto count = utf8proc_decompose(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), size, characters.data(),
                                        size, UTF8PROC_STABLE);
  characters.resize(std::max<utf8proc_ssize_t>(count, 0));
  return characters;
}

std::string textOf(const Characters& characters) {
  std::string text;
  for (const utf8proc_int32_t character : characters) {
    std::array<utf8proc_uint8_t, 4> bytes{};
    text.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(character, bytes.data()));
  }
  return text;
}

bool isCapital(utf8proc_int32_t character) { return utf8proc_tolower(character) != character; }
bool isSmall(utf8proc_int32_t character) { return utf8proc_toupper(character) != character; }

// The units that differ from `unit` only in the case of their letters.
std::set<std::string> recasings(const std::string& unit, const IsUnit& isUnit) {
  const Characters written = charactersOf(unit);
  std::vector<std::size_t> letters;
  for (std::size_t at = 0; at < written.size(); ++at) {
    if (isCapital(written[at]) || isSmall(written[at])) letters.push_back(at);
  }
  std::set<std::string> units;
  if (letters.size() > mostLettersRecased) return units;
  for (unsigned flips = 1; flips < 1U << letters.size(); ++flips) {
    Characters variant = written;
    for (std::size_t i = 0; i < letters.size(); ++i) {
      utf8proc_int32_t& letter = variant[letters[i]];
      if ((flips >> i & 1U) != 0) letter = isCapital(letter) ? utf8proc_tolower(letter) : utf8proc_toupper(letter);
    }
    if (std::string text = textOf(variant); isUnit(text)) units.insert(std::move(text));
  }
  return units;
}

bool isInOneCase(std::string_view text) {
  const Characters characters = charactersOf(text);
  return std::ranges::none_of(characters, isSmall) || std::ranges::none_of(characters, isCapital);
}

// The heading's unit, if its suffix is one. An ambiguous suffix, such as "mpa", is kept as written, so that the caller
// refuses it as unknown.
std::optional<std::string> unitOfSuffix(const Heading& heading, const IsUnit& isUnit) {
  const std::string& suffix = heading.suffix;
  if (suffix.empty() || suffix.size() > longestUnit) return std::nullopt;
  if (isUnit(suffix)) return suffix;
  if (charactersOf(suffix).size() == 1 && !isInOneCase(heading.text))
    return std::nullopt;  // "Failures (n)" are not newtons
  if (auto spelling = spellingOf(suffix, isUnit)) return spelling;
  return recasings(withOperators(suffix), isUnit).empty() ? std::nullopt : std::optional(suffix);
}

Words wordsOf(std::string_view row, char delimiter) {
  Cells cells;
  splitRow(row.data(), row.data() + row.size(), delimiter, cells);
  Words words;
  for (const std::string_view cell : cells) words.push_back(tidied(cell));
  return words;
}

template <typename Continues>
Words joined(const Words& words, const char* glue, Continues continues) {
  Words headings;
  for (const std::string& word : words) {
    if (!headings.empty() && continues(headings.back(), word)) {
      headings.back() += glue + word;
    } else {
      headings.push_back(word);
    }
  }
  return headings;
}

bool leavesBracketOpen(std::string_view text) {
  const std::size_t last = text.find_last_of("[]()");
  return last != std::string_view::npos && opensBracket(text.substr(last));
}

}  // namespace

std::string withOperators(std::string_view unit) {
  std::string text(unit);
  for (const std::string_view dot : {"·", "⋅", "×"}) {
    for (std::size_t at = 0; (at = text.find(dot, at)) != std::string_view::npos;) text.replace(at, dot.size(), "*");
  }
  const auto isSymbol = [&](std::size_t at) {
    return at < text.size() && (isLetter(text[at]) || static_cast<unsigned char>(text[at]) >= 128);
  };
  std::string spelt;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool joins = (text[at] == ' ' || text[at] == '.' || text[at] == '-') && isSymbol(at - 1) && isSymbol(at + 1);
    if (isDigit(text[at]) && isSymbol(at - 1)) spelt += '^';
    if (joins || text[at] != ' ') spelt += joins ? '*' : text[at];
  }
  return spelt;
}

Heading headingOf(std::string_view cell, const IsUnit& isUnit) {
  Heading heading{.text = tidied(cell)};
  const std::string_view text = heading.text;
  const std::size_t bracket = openingBracket(text);
  if (bracket != std::string_view::npos && !text.substr(0, bracket).ends_with('/')) {
    heading.stem = tidied(text.substr(0, bracket));
    heading.suffix = tidied(text.substr(bracket + 1, text.size() - bracket - 2));
    if (heading.stem.ends_with(',')) heading.stem.pop_back();
  } else if (const std::size_t comma = text.rfind(','), slash = text.find(" / ");
             comma != std::string_view::npos || slash != std::string_view::npos) {
    heading.stem = tidied(text.substr(0, comma != std::string_view::npos ? comma : slash));
    heading.suffix = tidied(text.substr(comma != std::string_view::npos ? comma + 1 : slash + 3));
  }
  const auto unit = unitOfSuffix(heading, isUnit);
  // Square brackets always hold a unit, known or not, unless they number a channel.
  const bool square =
      bracket != std::string_view::npos && text.ends_with(']') && !std::ranges::all_of(heading.suffix, isDigit);
  if (unit || square) {
    heading.name = std::exchange(heading.stem, "");
    if (!meansNoUnit(heading.suffix)) heading.unit = unit.value_or(heading.suffix);
    heading.suffix.clear();
  } else {
    heading.name = heading.text;
    if (meansNoUnit(heading.suffix)) heading.suffix.clear();
  }
  return heading;
}

Match matchOf(const Heading& heading, const Heading& asked) {
  if (asked.text.empty()) return Match::None;
  if (heading.text == asked.text) return Match::Exact;
  const bool unitAgrees = asked.unit.empty() || asked.unit == heading.unit;
  if (unitAgrees && heading.name == asked.name) return Match::ButForUnit;
  if (unitAgrees && folded(heading.name) == folded(asked.name)) return Match::ButForCase;
  return folded(heading.stem) == folded(asked.text) && !heading.stem.empty() ? Match::ByStem : Match::None;
}

Match matchOfField(const Heading& heading, std::string_view name) {
  const auto plain = [](std::string_view text) {
    std::string words = folded(text);
    std::ranges::replace(words, '_', ' ');
    return words;
  };
  if (name.empty()) return Match::None;
  if (heading.name == name) return Match::ButForUnit;
  if (plain(heading.name) == plain(name)) return Match::ButForCase;
  return plain(heading.stem) == plain(name) ? Match::ByStem : Match::None;
}

std::optional<std::string> spellingOf(std::string_view unit, const IsUnit& isUnit) {
  if (meansNoUnit(unit) || unit.size() > longestUnit) return std::nullopt;
  if (isUnit(unit)) return std::string(unit);
  if (std::string spelt = withOperators(unit); isUnit(spelt)) return spelt;
  std::set<std::string> units =
      recasings(std::string(unit), isUnit);  // of `unit` as written, or "k N" would become K*N
  // Nobody writes milli with a capital, so "Mpa" and "MPA" are MPa. But "mpa" is typed for both mPa and MPa.
  if (units.size() > 1 && isCapital(charactersOf(unit)[0])) {
    std::erase_if(units, [](const std::string& other) { return !isCapital(charactersOf(other)[0]); });
  }
  return units.size() == 1 ? std::optional(*units.begin()) : std::nullopt;
}

std::string unitInCell(std::string_view cell, const IsUnit& isUnit) {
  const std::string unit = tidied(openingBracket(cell) == 0 ? cell.substr(1, cell.size() - 2) : cell);
  return meansNoUnit(unit) ? "" : spellingOf(unit, isUnit).value_or(unit);
}

// One clear unit is enough, since such a row may also hold unknown units or a date's format. A single letter may as
// well be a column's name, so it counts only if no other cell is a word.
bool looksLikeUnits(const std::vector<std::string>& cells, const IsUnit& isUnit) {
  bool sure = false, letter = false, word = false;
  for (const std::string& cell : cells) {
    const std::string unit = unitInCell(cell, isUnit);
    if (!unit.empty() && kindOf(cell) == CellKind::Missing) return false;  // N/A is not newtons per ampere
    if (!unit.empty() && kindOf(unit) != CellKind::Text && !isUnit(unit)) return false;
    const bool known = !unit.empty() && isUnit(unit);
    sure = sure || (openingBracket(cell) == 0 && (known || cells.size() > 1)) || (known && unit.size() > 1);
    letter = letter || known;
    word = word || (!known && unit.size() > 4 && std::ranges::all_of(unit, isLetter));
  }
  return sure || (letter && !word);
}

std::vector<Words> splitsOfHeader(std::string_view row, char delimiter, const IsUnit& isUnit) {
  std::vector<Words> splits;
  if (!splitsAtBlanks(delimiter)) splits.push_back(wordsOf(row, delimiter));
  if (delimiter == ',') {
    splits.push_back(joined(splits[0], ", ", [&](const std::string& before, const std::string& word) {
      return leavesBracketOpen(before) || (before.find(',') == std::string_view::npos && !word.empty() && isUnit(word));
    }));
  }
  if (splitsAtBlanks(delimiter) || (delimiter == '\t' && splits[0].size() == 1)) {
    const Words words = wordsOf(row, blanks);
    splits.push_back(wordsOf(row, wideBlanks));
    splits.push_back(joined(words, " ", [&](const std::string& before, const std::string& word) {
      return leavesBracketOpen(before) || (opensBracket(word) && !opensBracket(before)) ||
             (before.ends_with(',') && isUnit(word));
    }));
    // A comma that leads to no unit belongs to a sentence.
    if (std::ranges::any_of(splits.back(), [](const std::string& heading) { return heading.ends_with(','); }))
      splits.pop_back();
    if (closesBracket(words.back())) {
      splits.push_back(
          joined(words, " ", [](const std::string& before, const std::string&) { return !closesBracket(before); }));
    }
  }
  return splits;
}

}  // namespace camc::tables
