#include "cures.hpp"

#include <algorithm>
#include <cctype>

#include "options.hpp"
#include "text.hpp"

namespace program {
namespace {

/// Where a comment in the style of another language starts.
std::size_t foreign_comment(const std::string& value, bool is_path) {
  std::size_t first = is_path ? std::string::npos : value.find("//");
  for (const char* mark : {" //", " /*", " %", " !", " ; ", " -- "}) first = std::min(first, value.find(mark));
  return first;
}

/// A number as TOML has it. Fortran's exponent is understood.
std::optional<std::string> mended_number(std::string text) {
  std::ranges::replace(text, 'd', 'e');
  if (const auto whole = parse_integer(text)) return std::to_string(*whole);
  const auto number = text.find('/') == std::string::npos ? parse_number(text) : std::nullopt;
  return number ? std::optional(exact(*number)) : std::nullopt;
}

std::optional<std::string> mended_list(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return std::string_view(",xX()[]{}\t").find(c) != std::string_view::npos; }, ' ');
  std::vector<std::string> items;
  for (const std::string& item : split(text, ' ')) {
    const auto number = mended_number(lower_case(item));
    if (number) items.push_back(*number);
    if (!number && !item.empty()) return std::nullopt;
  }
  return items.empty() ? std::nullopt : std::optional(cat('[', join(items, ", "), ']'));
}

std::string cure_for_value(std::string value, const Option& option) {
  const auto write = [&](const std::string& mended) { return cat("write ", option.key, " = ", mended); };
  const auto has = [&](std::string_view characters) { return value.find_first_of(characters) != std::string::npos; };
  const bool is_path = option.argument == "DIR" || option.argument.starts_with("FILE");
  const bool is_text =
      is_path || option.key == "seeds" || option.key == "scan" || (option.argument == "MATRIX" && !has("["));
  if (value.size() > 1 && value.front() == value.back() && (value[0] == '"' || value[0] == '\'')) {
    return (has("\\") ? "a backslash in a path must be doubled: " : "") +
           write(in_quotes(value.substr(1, value.size() - 2)));
  }
  if (has("\"'") && !is_path)
    return "check the quotes, brackets and commas; numbers are written like 0.05, and fractions in quotes";
  if (is_text) return "this needs quotes: " + write(in_quotes(value));
  if (option.argument == "LIST" || option.argument.find(',') != std::string::npos) {
    if (const auto list = mended_list(value)) return "a list has brackets and commas: " + write(*list);
  }
  if (has("[]")) return "check the brackets and commas; numbers are written like 0.05, and fractions in quotes";
  if (const auto parts = split(value, ','); parts.size() == 2) {
    const auto decimal = parse_number(parts[0] + "." + parts[1]);
    return "a comma in a number is ambiguous: leave it out between thousands" +
           (decimal ? ", and for a decimal " + write(exact(*decimal)) : "");
  }
  if (const auto number = mended_number(lower_case(value))) return write(*number);
  if (const auto flag = parse_boolean(lower_case(value))) return write(*flag ? "true" : "false");
  const bool is_time = option.argument == "STEPS" && has("/");
  if (std::isalpha(static_cast<unsigned char>(value[0])) == 0 && !is_time && !parse_number(value) &&
      !parse_complex(value))
    return "write a plain number, with no spaces or units";
  return "words, fractions and complex numbers need quotes: " + write(in_quotes(value));
}

}  // namespace

std::string cure_for(const std::string& line, const std::string& complaint, const std::string& program,
                     const std::string& origin) {
  const auto has = [&](std::string_view part) { return line.find(part) != std::string::npos; };
  const auto equals = line.find('=');
  if (complaint.find("redefine") != std::string::npos) return "this key is repeated: keep only one of its lines";
  if (has("“") || has("”") || has("„") || has("‘") || has("’")) return "replace the curly quotes by straight ones (\")";
  if (has("−") || has("–")) return "replace the long dash by a plain minus (-)";
  if (complaint.find("utf-8") != std::string::npos) return "save the file as UTF-8";
  if (line.starts_with("//") || line.starts_with(';') || line.starts_with('%')) return "start a comment with #";
  if (equals == std::string::npos || equals == 0) return "write each line as key = value, and start a comment with #";

  const std::string typed = trimmed(line.substr(0, equals));
  const std::string key = canonical(typed.substr(typed.starts_with("--") ? 2 : 0), '_');
  if (key == "program" || key == "version") return "put its value in quotes";
  const Option& option = find_option(program, key, origin);
  std::string value = trimmed(line.substr(equals + 1));
  const auto comment = foreign_comment(value, option.argument == "DIR" || option.argument.starts_with("FILE"));
  value = trimmed(value.substr(0, comment));
  if (value.ends_with(',') || value.ends_with(';')) value = trimmed(value.substr(0, value.size() - 1));
  if (value.empty()) return "give the key a value, or remove the line";
  return (comment == std::string::npos ? "" : "comments start with #; ") + cure_for_value(value, option);
}

}  // namespace program
