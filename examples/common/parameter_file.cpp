#include "parameter_file.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <cctype>

#include "cures.hpp"
#include "text.hpp"

namespace program {
namespace {

std::string place(const std::string& file, std::size_t line) { return cat(file, ", line ", line); }

/// Where the quoted string that starts at `start` ends.
std::size_t end_of_string(const std::string& text, std::size_t start) {
  const char quote = text[start];
  const std::string mark(text.compare(start, 3, std::string(3, quote)) == 0 ? 3 : 1, quote);
  for (std::size_t i = start + mark.size(); i < text.size(); ++i) {
    if (text.compare(i, mark.size(), mark) == 0) return i + mark.size();
    if (text[i] == '\n' && mark.size() == 1) return i;
    if (text[i] == '\\' && quote == '"') ++i;
  }
  return text.size();
}

/// Mends what has only one meaning, outside strings: comments go, in whatever encoding they are; no-break spaces become
/// spaces; and, unless `keep_case`, letters become lower case, which covers keys and True. Refuses nesting that could
/// exhaust the stack.
std::string tidied(const std::string& text, const std::string& file, bool keep_case = false) {
  std::string result;
  int brackets = 0;
  int dots = 0;
  for (std::size_t i = 0; i < text.size();) {
    const char c = text[i];
    if (c == '"' || c == '\'') {
      const std::size_t end = end_of_string(text, i);
      result.append(text, i, end - i);
      i = end;
    } else if (c == '#') {
      i = std::min(text.find('\n', i), text.size());
    } else if (text.compare(i, 2, "\xc2\xa0") == 0) {
      result += ' ';
      i += 2;
    } else {
      brackets = std::max(0, brackets + (c == '[' || c == '{' ? 1 : 0) - (c == ']' || c == '}' ? 1 : 0));
      dots = c == '=' || c == ',' || c == '\n' ? 0 : dots + (c == '.' ? 1 : 0);
      if (std::max(brackets, dots) > deepest_nesting) {
        refuse(place(file, 1 + std::ranges::count(result, '\n')), ": nested too deeply; the limit is ", deepest_nesting,
               " levels");
      }
      result += keep_case ? c : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
      ++i;
    }
  }
  return result;
}

/// A value as it would be typed on the command line: see Given::text. A third level of brackets is [re, im].
std::string flattened(const toml::node& node, int level, const std::string& what) {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
  if (const auto* number = node.as_floating_point()) return exact(number->get());
  if (const auto* flag = node.as_boolean()) return flag->get() ? "true" : "false";
  const toml::array* list = node.as_array();
  if (node.is_table())
    refuse(what, " is a section, and parameter files have none: remove its heading, and write plain keys");
  if (list == nullptr || list->empty()) refuse(what, " must be a number, a word, or a list of them");

  std::vector<std::string> items;
  for (const toml::node& item : *list) {
    if (item.is_array() != list->front().is_array() && level == 0)
      refuse(what, " mixes rows and numbers: put each row in [ ]");
    items.push_back(flattened(item, level + 1, what));
    if (item.is_string() && items.back().find_first_of(",;") != std::string::npos) {
      refuse(what, " holds \"", items.back(), "\", which is not one number: write decimals with a point");
    }
  }
  if (level < 2) return join(items, level == 0 && list->front().is_array() ? ";" : ",");
  const auto re = parse_number(items.front());
  const auto im = parse_number(items.back());
  if (items.size() != 2 || !re || !im) refuse(what, ": write a complex entry as [re, im] or as \"0.1+0.2i\"");
  return exact(std::complex(*re, *im));
}

}  // namespace

GivenValues parse_parameters(const std::string& program, const std::string& text, const std::string& file_name) {
  const std::string tidy = tidied(text, file_name);
  toml::table table;
  try {
    table = toml::parse(tidy);
  } catch (const toml::parse_error& error) {
    const auto lines = split(tidied(text, file_name, true), '\n');
    const std::size_t number = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
    const std::string& line = lines[number - 1];
    const std::string origin = place(file_name, number);
    refuse(origin, ": `", line.substr(0, 200), "` is not TOML: ",
           line.size() > 1000 ? "check its quotes, brackets and commas"
                              : cure_for(line, std::string(error.description()), program, origin));
  }

  GivenValues values;
  for (const auto& [name, node] : table) {
    const std::string key = canonical(name.str(), '_');
    const std::string origin = place(file_name, name.source().begin.line);
    const std::string value = flattened(node, 0, cat(origin, ": ", key));
    if (key == "version") continue;  // of the ewlat that wrote the file; every later one reads it
    if (key == "program") {
      if (!includes(program, canonical(value, '_')))
        refuse(origin, ": this file is for the program \"", value, "\", not for ", program);
      continue;
    }
    const auto [earlier, fresh] = values.try_emplace(find_option(program, key, origin).key, Given{value, origin});
    if (!fresh)
      refuse(origin, ": the key ", key, " is repeated, in ", earlier->second.origin, ": keep only one of its lines");
  }
  return values;
}

}  // namespace program
