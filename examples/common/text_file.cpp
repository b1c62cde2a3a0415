// Reads a parameter file's bytes, and undoes what editors do to them.
#include <cerrno>
#include <cstring>
#include <fstream>

#include "parameter_file.hpp"
#include "text.hpp"

namespace program {
namespace {

void append_utf8(std::string& text, char32_t code) {
  const unsigned tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(tail == 0 ? code : (0xff80U >> tail) | code >> (6 * tail));
  for (unsigned i = tail; i-- > 0;) text += static_cast<char>(0x80U | (code >> (6 * i) & 0x3fU));
}

std::string from_utf16(const std::string& bytes, bool little_endian) {
  const auto unit = [&](std::size_t i) -> char32_t {
    const auto byte = [&](std::size_t at) { return static_cast<unsigned>(static_cast<unsigned char>(bytes[at])); };
    return little_endian ? byte(i) | byte(i + 1) << 8U : byte(i) << 8U | byte(i + 1);
  };
  std::string text;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    char32_t code = unit(i);
    if (code >= 0xd800 && code < 0xdc00 && i + 3 < bytes.size()) {
      i += 2;
      code = 0x10000 + ((code - 0xd800) << 10U) + (unit(i) & 0x3ffU);
    }
    append_utf8(text, code);
  }
  return text;
}

}  // namespace

std::string read_text_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    refuse(path.string(), " is a folder, not a parameter file. To go on with a run, use --resume ", path.string());
  }
  std::ifstream in(path, std::ios::binary);
  if (!in) refuse("the parameter file ", path.string(), " cannot be read: ", std::strerror(errno));
  std::string text(largest_parameter_file + 1, '\0');
  text.resize(in.read(text.data(), std::ssize(text)).gcount());
  if (text.size() > largest_parameter_file) {
    refuse(path.string(), " is too large for a parameter file: the limit is ", largest_parameter_file, " bytes");
  }

  const bool little_endian = text.starts_with("\xff\xfe") || (text.size() > 1 && text[0] != 0 && text[1] == 0);
  const bool big_endian = text.starts_with("\xfe\xff") || (text.size() > 1 && text[0] == 0 && text[1] != 0);
  if (little_endian || big_endian) text = from_utf16(text, little_endian);
  while (text.starts_with("\xef\xbb\xbf")) text.erase(0, 3);
  if (text.ends_with('\x1a')) text.pop_back();  // the end mark of DOS
  if (text.find('\0') != std::string::npos) refuse(path.string(), " is not text: save it as plain text, in UTF-8");

  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') plain += text[i] == '\r' ? '\n' : text[i];
  }
  return plain;
}

}  // namespace program
