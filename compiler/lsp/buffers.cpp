#include "compiler/lsp/buffers.h"

#include <fmt/format.h>

#include <cctype>
#include <charconv>
#include <filesystem>

namespace camc::lsp {

void Buffers::set(const std::string& path, std::string text) {
  texts_[identityOf(path)] = std::make_shared<const std::string>(std::move(text));
}

void Buffers::close(const std::string& path) { texts_.erase(identityOf(path)); }

const std::string* Buffers::find(const std::string& path) const {
  auto found = texts_.find(identityOf(path));
  return found == texts_.end() ? nullptr : found->second.get();
}

std::optional<tables::Bytes> Buffers::read(const std::string& path, std::string& why) const {
  auto found = texts_.find(identityOf(path));
  return found == texts_.end() ? tables::readFile(path, why) : tables::Bytes{*found->second, found->second};
}

std::string identityOf(const std::string& path) {
  std::error_code failure;
  std::filesystem::path real = std::filesystem::weakly_canonical(path, failure);
  return failure ? path : real.string();
}

std::string pathOf(const std::string& uri) {
  if (!uri.starts_with("file:")) return uri;
  std::string path;
  for (std::size_t at = uri.find('/', uri.starts_with("file://") ? 7 : 0); at < uri.size(); ++at) {
    unsigned byte = 0;
    const char* digits = uri.data() + at + 1;
    bool escape =
        uri[at] == '%' && at + 2 < uri.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    path += escape ? static_cast<char>(byte) : uri[at];
    at += escape ? 2 : 0;
  }
  return path;
}

std::string uriOf(const std::string& path) {
  if (!path.starts_with('/')) return path;
  std::string uri = "file://";
  for (unsigned char byte : path.find("..") == std::string::npos ? path : identityOf(path)) {
    bool plain =
        std::isalnum(byte) != 0 || std::string_view("/-._~").find(static_cast<char>(byte)) != std::string_view::npos;
    uri += plain ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

}  // namespace camc::lsp
