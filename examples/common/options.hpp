// The options of the programs, and the values that a user gave them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace program {

/// What --resume does with an option.
enum class OnResume {
  fixed,      ///< it comes from the stored run, and may not change
  inherited,  ///< it comes from the stored run unless given
  fresh,      ///< it belongs to one start of the program
};

struct Option {
  std::string key;       ///< with underscores
  std::string argument;  ///< its name in the help; "true|false" makes the value optional
  std::string fallback;  ///< the default: a value, or nothing if `help` says how it is found
  std::string help;
  std::string group;
  std::string only_for{};  ///< the one program that has it
  OnResume on_resume = OnResume::fixed;
};

/// The groups whose options need a choice of --scalars.
inline constexpr auto singlet_group = "With --scalars singlet";
inline constexpr auto two_doublets_group = "With --scalars two-doublets";

/// Whether a program has all the options of `other`, and so reads its parameter files.
inline bool includes(const std::string& program, const std::string& other) {
  return program == other || (program == "asymmetry" && other == "tachyonic");
}

/// Whether asymmetry gives each of its runs a value of this option, and so takes none from the user.
bool belongs_to_one_run(const std::string& key);
/// Whether this option gives a run another start than a quench's, for which asymmetry has no use.
inline bool replaces_the_draw(const std::string& key) { return key == "start" || key == "temperature"; }

/// The options of the programs that evolve in time, in the order of the help and of parameters.toml.
const std::vector<Option>& all_options();
/// Those of one program, likewise.
std::vector<const Option*> options_of(const std::string& program);
/// The option with this key. Refuses one that the program lacks, and suggests another. `origin` is as in Given.
const Option& find_option(const std::string& program, const std::string& key, const std::string& origin);

struct Given {
  std::string text;    ///< a list is "a,b", and a matrix "a,b;c,d"
  std::string origin;  ///< "FILE, line N", or nothing for the command line
};

/// By key.
using GivenValues = std::map<std::string, Given>;

struct CommandLine {
  GivenValues values;
  std::optional<std::string> file;
  std::vector<std::string> warnings;
  std::optional<std::string> answer;  ///< to --help or --version, in place of a run
};

CommandLine parse_command_line(const std::string& program, const std::string& about,
                               std::vector<std::string> arguments);

}  // namespace program
