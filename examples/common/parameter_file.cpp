// Parameter files: TOML without sections, whose keys are the options' names.
#include <toml++/toml.h>

#include <ewlat/core/version.hpp>

#include "parameters.hpp"

namespace program {
namespace {

constexpr std::string_view stored_defaults =
#include "stored_defaults.inc"
    ;

/// Text in quotes is read as on the command line, which gives fractions, complex numbers and times.
template <class T>
void read(const toml::node& node, T& value) {
  const toml::array* list = node.as_array();
  const auto number = node.value<double>();
  if (const auto text = node.value<std::string>()) {
    if constexpr (std::constructible_from<Value, std::in_place_type_t<T>>) return void(value = parsed<T>(*text));
  }
  if constexpr (std::same_as<T, bool>) {
    if (!node.is_boolean()) throw BadValue("must be true or false");
    value = *node.value<bool>();
  } else if constexpr (std::same_as<T, Index>) {
    if (!node.is_number() || !node.value<Index>()) throw BadValue("must be a whole number");
    value = *node.value<Index>();
  } else if constexpr (std::same_as<T, Period>) {
    if (!number || *number != std::round(*number))
      throw BadValue("must be a whole number, or a time such as \"0.5/mH\"");
    value = {*number};
  } else if constexpr (requires { value.emplace_back(); }) {
    value.clear();
    if (list == nullptr) return read(node, value.emplace_back());
    if (list->empty()) throw BadValue("is an empty list");
    for (const toml::node& item : *list) read(item, value.emplace_back());
  } else if constexpr (std::same_as<T, Complex>) {
    std::array<double, 2> parts{};
    if (list != nullptr && list->size() != 2) throw BadValue("has an entry that is neither [re, im] nor \"0.1+0.2i\"");
    for (std::size_t i = 0; i < (list == nullptr ? 1 : 2); ++i) read(list == nullptr ? node : (*list)[i], parts[i]);
    value = {parts[0], parts[1]};
  } else if constexpr (!std::same_as<T, std::string>) {
    if (!number || !std::isfinite(*number)) throw BadValue("is not a finite number");
    value = *number;
  }
}

std::string shown(const toml::node& node) { return cat(toml::node_view(node)); }

void take(Option& option, const toml::node& node, const std::string& origin) {
  if (const auto text = node.value<std::string>()) return option.parse(*text, origin);
  if (std::holds_alternative<std::string>(option.value)) {  // such as seeds = 20, or seeds = [7]
    std::vector<std::string> ranges;
    for (const toml::node& item : node.is_array() ? *node.as_array() : toml::array())
      ranges.push_back(item.value_or(cat(shown(item), '-', shown(item))));
    return option.parse(node.is_array() ? join(ranges, ",") : shown(node), origin);
  }
  option.source = Option::given;
  option.origin = origin;
  try {
    std::visit([&](auto& value) { read(node, value); }, option.value);
  } catch (const BadValue& complaint) {
    option.reject(shown(node), complaint.what());
  }
}

/// toml++ would write 0.42 as 0.41999999999999998, so numbers are ours.
template <class T>
std::string written(const T& value) {
  if constexpr (std::same_as<T, std::string>) {
    std::ostringstream out;
    out << toml::toml_formatter(toml::value(value), toml::format_flags::allow_unicode_strings);
    return out.str();
  } else if constexpr (std::same_as<T, double>) {
    return exact(value);
  } else if constexpr (std::same_as<T, Limit>) {
    return value ? exact(*value) : "\"auto\"";
  } else if constexpr (std::same_as<T, Complex>) {
    return value.imag() == 0 ? exact(value.real())
                             : cat('"', exact(value.real()), value.imag() < 0 ? "" : "+", exact(value.imag()), "i\"");
  } else if constexpr (std::same_as<T, Period>) {
    return value.is_time ? cat('"', value.length, "/mH\"") : rounded(value.length, 15);
  } else if constexpr (std::integral<T>) {
    return cat(std::boolalpha, value);
  } else {
    std::vector<std::string> items(value.size());
    std::ranges::transform(value, items.begin(), [](const auto& item) { return written(item); });
    return cat('[', join(items, ", "), ']');
  }
}

/// Gives each key that a stored run lacks the value that it had before it existed.
void complete_stored(Parameters& p) {
  static const toml::table sections = toml::parse(stored_defaults);
  const auto apply = [&](const std::string& name) {
    for (Option* option : p.options()) {
      const toml::node* node = sections[name][option->key].node();
      if (node == nullptr || option->source >= Option::derived) continue;
      take(*option, *node, "a stored run's default");
      option->source = Option::derived;
    }
  };
  apply(p.program == "asymmetry" ? "tachyonic" : p.program);
  if (p.program == "saddle") return;
  apply("evolving");
  apply(*p.preset);
  apply(*p.scalars);
}

}  // namespace

std::string Option::toml() const {
  return std::visit([](const auto& held) { return written(held); }, value);
}

void Parameters::read_toml(const std::string& text, const std::string& file_name) {
  // toml++ recurses for each dot of a key, without a limit.
  if (std::ranges::count(text, '.') > 10'000) refuse(file_name, " is far too long for a parameter file");
  toml::table table;
  try {
    table = toml::parse(text);
  } catch (const toml::parse_error& error) {
    refuse(file_name, ", line ", error.source().begin.line, " is not TOML: ", error.description(),
           ". The file must be UTF-8, and a line reads key = 0.5, key = \"word\", key = \"1/128\", key = true or "
           "key = [1, 2]");
  }
  for (const auto& [name, node] : table) {
    const std::string key = canonical(std::string(name.str()), '_');
    const std::string origin = cat(file_name, ", line ", name.source().begin.line);
    if (node.is_table()) refuse(origin, ": ", key, " is a section, and parameter files have none: write plain keys");
    if (key == "version") {  // of the ewlat that wrote the file; every later one reads it
      stored = true;
    } else if (key == "program") {
      const std::string named = canonical(node.value_or(shown(node)), '_');
      if (named == "bubbles") barrier.set(*barrier);  // which tells asymmetry to make collisions
      if (named != program && ((named != "tachyonic" && named != "bubbles") || program != "asymmetry"))
        refuse(origin, ": this file is for the program \"", named, "\", not for ", program);
    } else {
      Option& option = find(key, origin);
      if (option.is_given()) refuse(origin, ": the key ", key, " is repeated, in ", option.origin, ": keep only one");
      take(option, node, origin);
    }
  }
  if (stored) complete_stored(*this);
}

std::string Parameters::toml() const {
  std::string text = cat("program = ", written(program), "\nversion = \"", ewlat::version, "\"\n");
  std::string_view group;
  for (const Option* option : options()) {
    if (option->source == Option::unused || option->on_resume == fresh || !option->belongs_to(program)) continue;
    if (std::exchange(group, option->group.title) != option->group.title) text += '\n';
    text += cat(option->key, " = ", option->toml(), '\n');
  }
  return text;
}

}  // namespace program
