// Reads the command line, and answers --help and --version.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <ewlat/core/version.hpp>
#include <utility>

#include "options.hpp"
#include "text.hpp"

namespace program {
namespace {

/// Spells each option as CLI11 knows it, with its value attached: "--Am_H 0.4" becomes "--am-h=0.4".
std::vector<std::string> normalised(const std::string& program, const std::vector<std::string>& arguments) {
  std::vector<std::string> result;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::string& argument = arguments[i];
    if (!argument.starts_with('-') || argument == "-h" || argument == "--help" || argument == "--version") {
      result.push_back(argument);
      continue;
    }
    const auto equals = argument.find('=');
    const std::string name = argument.substr(0, equals).substr(argument.starts_with("--") ? 2 : 1);
    const Option option = find_option(program, canonical(name, '_'), "");
    const std::string spelt = "--" + canonical(name, '-');
    const bool more = i + 1 < arguments.size() && !arguments[i + 1].starts_with("--");
    std::string value;
    if (equals != std::string::npos) {
      value = argument.substr(equals + 1);
    } else if (option.argument == "true|false") {
      value = more && !lower_case(arguments[i + 1]).ends_with(".toml") ? arguments[++i] : "true";
    } else if (more) {
      value = arguments[++i];
    }
    if (value.empty()) refuse(spelt, " needs a value: ", spelt, ' ', option.argument);
    result.push_back(cat(spelt, '=', value));
  }
  return result;
}

}  // namespace

CommandLine parse_command_line(const std::string& program, const std::string& about,
                               std::vector<std::string> arguments) {
  CommandLine line;
  CLI::App app(about, program);
  app.get_formatter()->column_width(34);
  app.set_version_flag("--version", cat("ewlat ", ewlat::version));
  app.footer(
      "A key in FILE.toml is an option's name; the command line wins. Numbers may be fractions, such as 1/128.\n"
      "Exit status: 0 done or stopped by --time-limit, 2 bad input, 3 the evolution broke down, otherwise 1.");
  app.add_option_function<std::string>(
         "FILE.toml", [&](const std::string& file) { line.file = file; }, "parameters")
      ->type_name("");
  for (const Option* own : options_of(program)) {
    const Option& option = *own;
    const auto keep = [&](const std::string& value) { line.values[option.key] = {value, ""}; };
    const std::string help = option.help + (option.fallback.empty() ? "" : " (default: " + option.fallback + ")");
    app.add_option_function<std::string>("--" + canonical(option.key, '-'), keep, help)
        ->type_name(option.argument == "true|false" ? "[true|false]" : option.argument)
        ->group(program == "asymmetry" && (belongs_to_one_run(option.key) || replaces_the_draw(option.key))
                    ? ""
                    : option.group)  // "" hides it
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  }
  arguments = normalised(program, arguments);
  std::map<std::string, std::string> said;
  for (const std::string& argument : arguments) {
    const std::string name = argument.substr(0, argument.find('='));
    if (!argument.starts_with("--") || said.try_emplace(name, argument).first->second == argument) continue;
    line.warnings.push_back(
        cat(name, " is given twice: ", argument, " replaces ", std::exchange(said[name], argument)));
  }
  std::ranges::reverse(arguments);  // as CLI11 wants them
  try {
    app.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    line.answer = app.help();
  } catch (const CLI::CallForVersion& version) {
    line.answer = cat(version.what(), '\n');
  } catch (const CLI::ParseError& error) {
    refuse(error.what(), ". Give at most one parameter file, and then options; --help lists them");
  }
  return line;
}

}  // namespace program
