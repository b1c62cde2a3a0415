#include "resume.hpp"

#include <ewlat/ext/checkpoint.hpp>

#include "parameter_file.hpp"
#include "text.hpp"

namespace program {
namespace {

/// It stands before the name of each table. The main one is the first.
constexpr std::string_view divider = "\n--- ";

Tables tables_in(std::string_view text) {
  Tables tables;
  while (text.starts_with(divider)) {
    const std::string_view part = text.substr(divider.size(), text.find(divider, 1) - divider.size());
    const auto name_end = std::min(part.find('\n'), part.size() - 1);
    tables[std::string(part.substr(0, name_end))] = part.substr(name_end + 1);
    text.remove_prefix(divider.size() + part.size());
  }
  return tables;
}

GivenValues stored_values(const std::string& program, const std::string& text, const std::string& file) {
  GivenValues values = parse_parameters(program, text, file);
  std::erase_if(
      values, [&](const auto& value) { return find_option(program, value.first, file).on_resume == OnResume::fresh; });
  return values;
}

}  // namespace

std::string Notes::text() const {
  std::string all = cat(parameters, divider, table_file, '\n', tables.at(table_file));
  for (const auto& [name, table] : tables) {
    if (name != table_file && !table.empty()) all += cat(divider, name, '\n', table);
  }
  return all;
}

bool resumes_from_checkpoint(const Settings& settings) {
  return settings.given("resume") && exists(std::filesystem::path(*settings.path("resume")) / checkpoint_file);
}

EarlierRun::EarlierRun(const std::string& program, std::filesystem::path folder, const ewlat::Ranks& ranks)
    : path(std::move(folder)) {
  const auto checkpoint = path / checkpoint_file;
  const auto parameters = path / parameters_file;
  ranks.together([&] {
    if (exists(parameters)) original = edited = stored_values(program, read_text_file(parameters), parameters);
    has_checkpoint = exists(checkpoint);
    if (!has_checkpoint) {
      if (const auto record = path / record_file; exists(record))
        original = stored_values(program, read_text_file(record), record);
      tables[table_file] = cat(std::ifstream(path / table_file).rdbuf());
      return;
    }
    const std::string notes = ewlat::checkpoint_notes(checkpoint);
    const auto cut = notes.find(cat(divider, table_file, '\n'));
    if (cut == std::string::npos) refuse(checkpoint.string(), " was not written by the program ", program);
    original = stored_values(program, notes.substr(0, cut), checkpoint);
    tables = tables_in(std::string_view(notes).substr(cut));
  });
}

void EarlierRun::fill_in_defaults(const std::string& program, const GivenValues& given,
                                  const std::function<void(Settings&)>& read) {
  // The run as it was, but with the memory and the like of this start, which may be on another machine.
  GivenValues values = original;
  for (const auto& [key, value] : overridden_by(given)) {
    if (key != "until" && find_option(program, key, "").on_resume != OnResume::fixed) values[key] = value;
  }
  Settings then(program, values);
  try {
    read(then);
  } catch (const ewlat::OutOfMemory&) {
    throw;
  } catch (const ewlat::InvalidInput&) {
    // The defaults up to here hold. Whatever was refused will be again, or has been changed.
  }
  for (const auto& [key, value] : stored_values(program, then.toml(), "")) {
    original.try_emplace(key, Given{value.text, cat("the run in ", path.string(), ", by default")});
  }
}

GivenValues EarlierRun::overridden_by(GivenValues given) const {
  given.insert(edited.begin(), edited.end());
  given.insert(original.begin(), original.end());
  return given;
}

std::set<std::string> EarlierRun::changes(const Settings& now) const {
  std::set<std::string> keys;
  // Both went through a parameter file, and so are spelt alike.
  for (const auto& [key, value] : parse_parameters(now.program(), now.toml(), "")) {
    if (!original.contains(key) || original.at(key).text != value.text) keys.insert(key);
  }
  return keys;
}

void EarlierRun::check(const Settings& now) const {
  const std::set<std::string> changed = changes(now);
  for (const Option& option : all_options()) {
    if (!changed.contains(option.key)) continue;
    const std::string before = original.contains(option.key) ? original.at(option.key).text : "none";
    const std::string run = cat("the run in ", path.string(), " has ", option.key, " = ", before);
    if (option.on_resume == OnResume::fixed)
      now.reject(option.key, cat("cannot be changed on --resume: ", run, ". Start a new run"));
    if (option.key == "until" && parse_number(now.recorded().at(option.key)) < parse_number(before)) {
      now.reject(option.key, cat("can only be raised on --resume: ", run));
    }
  }
}

}  // namespace program
