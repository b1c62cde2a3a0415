#include "parameters.hpp"

#include <CLI/CLI.hpp>
#include <ewlat/bosons/couplings.hpp>
#include <ewlat/core/preset.hpp>
#include <ewlat/core/version.hpp>

namespace program {

void Option::parse(const std::string& text, const std::string& from) {
  source = given;
  origin = from;
  const bool is_word = std::holds_alternative<std::string>(value) && argument[0] >= 'a';
  try {
    if (text.empty() || (from.empty() && text.starts_with("--"))) throw BadValue("needs a value: " + argument);
    parse_value(is_word ? canonical(text, '-') : text, value);
    const std::vector<std::string> words = split(argument, '|');
    if (is_word && std::ranges::count(words, std::get<std::string>(value)) == 0)
      throw BadValue("is none of " + join(words, ", "));
  } catch (const BadValue& complaint) {
    reject(text, complaint.what());
  }
}

void Option::reject(const std::string& shown, const std::string& complaint) const {
  refuse(origin.empty() ? "--" + canonical(key, '-') : origin, ": ", key, " = ", shown.substr(0, 200), ' ', complaint);
}

bool Option::belongs_to(const std::string& program) const {
  return std::ranges::count(split(group.programs, ' '), program) > 0;
}

Parameters::Parameters(std::string name) : program(std::move(name)) {
  const auto by_preset = [](Option& option, const auto& value_of) {
    option.help += cat(std::boolalpha, " (default: ", value_of(ewlat::precise_preset),
                       "; the paper's: ", value_of(ewlat::paper_preset), ')');
  };
  by_preset(dt, [](const ewlat::Preset& of) { return of.dt; });
  by_preset(wilson_r, [](const ewlat::Preset& of) { return of.wilson_r; });
  by_preset(singlet_wilson, [](const ewlat::Preset& of) {
    return of.singlet_wilson == ewlat::SingletWilson::same ? "same" : "opposite";
  });
  by_preset(dirac,
            [](const ewlat::Preset& of) { return of.dirac == ewlat::DiracStencil::plain ? "plain" : "improved"; });
  by_preset(mirrored_sky, [](const ewlat::Preset& of) { return of.mirrored_sky; });
  by_preset(thermal_masses, [](const ewlat::Preset& of) { return of.thermal_masses; });
  by_preset(theta_zero, [](const ewlat::Preset& of) { return of.theta_zero; });
  if (program != "saddle") return;
  // The measured masses, in a box of 12/m_W.
  sites.fall_back_on("48");
  am_h.fall_back_on("0.389");
  mh_over_mw.fall_back_on(exact(ewlat::standard_model_bosons().mh_over_mw));
  g2.fall_back_on(exact(ewlat::standard_model_bosons().g2));
}

std::optional<std::string> Parameters::read_arguments(const std::string& about, std::vector<std::string> arguments) {
  CLI::App app(about, program);
  app.allow_extras()->option_defaults()->ignore_case()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  app.get_formatter()->column_width(34);
  app.set_version_flag("--version", cat("ewlat ", ewlat::version));
  app.footer(
      "A key in FILE.toml is an option's name; the command line wins. Numbers may be fractions, such as 1/128.\n"
      "Exit status: 0 done or stopped by --time-limit, 2 bad input, 3 the evolution broke down, otherwise 1.");
  const auto name_file = [&](const std::string& name) {
    if (file) refuse("both ", file->string(), " and ", name, " are given: a run takes at most one parameter file");
    file = name;
  };
  app.add_option_function<std::string>("FILE.toml", name_file, "parameters")->type_name("");
  for (Option* option : options()) {
    if (!option->belongs_to(program)) continue;
    const bool is_flag = std::holds_alternative<bool>(option->value);
    const auto take = [&, option, is_flag](const std::string& text) {
      const bool names_file = is_flag && text.ends_with(".toml");  // as in --dry-run FILE.toml
      if (names_file) name_file(text);
      option->parse(is_flag && (text.empty() || names_file) ? "true" : text, "");
    };
    app.add_option_function<std::string>(
           "--" + canonical(option->key, '-'), take,
           option->help + (option->usual.empty() ? "" : " (default: " + option->usual + ")"))
        ->expected(is_flag ? 0 : 1, 1)
        ->type_name(is_flag ? "[true|false]" : option->argument)
        ->group(option->group.title);
  }
  for (std::string& argument : arguments) {
    if (!argument.starts_with("--")) continue;
    std::replace(argument.begin(), std::ranges::find(argument, '='), '_', '-');
    // CLI11 would take an empty value for none, and so a flag for true.
    if (argument.find('=') == argument.size() - 1) find(argument.substr(2, argument.size() - 3), "").parse("", "");
  }
  std::ranges::reverse(arguments);  // as CLI11 wants them
  try {
    app.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    return app.help();
  } catch (const CLI::CallForVersion& version) {
    return cat(version.what(), '\n');
  } catch (const CLI::ParseError& error) {
    refuse(error.what(), ". --help lists the options");
  }
  for (const std::string& extra : app.remaining()) {
    if (extra.starts_with('-')) find(split(extra.substr(extra.starts_with("--") ? 2 : 0), '=')[0], "");
    name_file(extra);
  }
  return std::nullopt;
}

Option& Parameters::find(const std::string& key, const std::string& origin) {
  const std::string unknown = origin.empty()
                                  ? "unknown option " + cat(key.starts_with('-') ? "" : "--", key.substr(0, 64))
                                  : cat(origin, ": unknown key ", key.substr(0, 64));
  for (Option* option : options()) {
    if (option->key != canonical(key, '_')) continue;
    // asymmetry also reads the parameter files of tachyonic, and so those of bubbles.
    if (option->belongs_to(program) || (program == "asymmetry" && !origin.empty() && option->belongs_to("tachyonic")))
      return *option;
    refuse(unknown, ": it belongs to ", join(split(option->group.programs, ' '), " and "), ", not to ", program);
  }
  refuse(unknown, ". --help lists them all");
}

void Parameters::fill_from(const Parameters& other, bool resuming) {
  const std::vector<Option*> ours = options();
  const std::vector<const Option*> theirs = other.options();
  for (std::size_t i = 0; i < ours.size(); ++i) {
    if (!resuming || ours[i]->on_resume != fresh) ours[i]->fill_from(*theirs[i]);
  }
  stored = stored || other.stored;
}

void Parameters::forget_derived(const std::function<void(Parameters&)>& plan) {
  Parameters planned = *this;
  try {
    plan(planned);
  } catch (const ewlat::InvalidInput&) {
    return;  // the options may yet mend it
  }
  Parameters blank(program);
  for (std::size_t i = 0; i < options().size(); ++i) {
    Option& ours = *options()[i];
    const Option& fresh_one = *blank.options()[i];
    const std::optional<bool> follows = planned.options()[i]->as_derived;
    if (follows.value_or(false)) ours = fresh_one;
    if (!follows && ours.source >= Option::derived && !ours.usual.empty() && ours.value == fresh_one.value)
      ours.source = Option::repeated;
  }
}

void Parameters::exclude(const std::vector<Option*>& some, const std::string& complaint) {
  for (Option* option : some) {
    if (option->is_given()) option->reject(complaint);
    option->source = Option::unused;
  }
}

std::vector<Option*> Parameters::starting_with(std::initializer_list<const char*> prefixes) {
  std::vector<Option*> found = options();
  std::erase_if(found, [&](const Option* option) {
    return std::ranges::none_of(prefixes, [&](const char* prefix) {
      return option->key.starts_with(prefix) || std::string_view(option->group.title).starts_with(prefix);
    });
  });
  return found;
}

}  // namespace program
