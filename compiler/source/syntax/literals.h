// The values of tokens, from their text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace camc::syntax {

// Nothing if the number is too large or too small for a double.
std::optional<double> numberValue(std::string_view written);

// The plain digit or sign that a superscript shows, or 0 for any other character.
char plainOfSuperscript(char32_t code);
// `⁻¹²` as `-12`.
std::string superscriptText(std::string_view written);

// What stands between the quotes.
std::string textValue(std::string_view written);

bool isBlank(char32_t code);
bool isApostrophe(char32_t code);

// Shortened to a length that suits a message, and on one line.
std::string excerpt(std::string_view written);

}  // namespace camc::syntax
