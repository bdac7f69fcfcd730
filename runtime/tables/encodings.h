// Other encodings to UTF-8. Those that camc recognises by itself are built in, since a small system may lack the C
// library's converters. Any other that a design names goes through iconv.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace camc::tables {

// "UTF-16LE" is "utf16le".
std::string normalNameOf(const std::string& encoding);

// Converts a bufferful from the front of its first argument, and appends it to the second. What is invalid becomes
// U+FFFD. Empty if there is no such encoding.
using Converter = std::function<void(std::string_view&, std::string&)>;
Converter converterFrom(const std::string& encoding);

// Of a byte from 128 up.
std::string characterOfWindows1251(unsigned char byte);
std::string characterOfWindows1252(unsigned char byte);

}  // namespace camc::tables
