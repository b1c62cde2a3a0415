#include "stored_run.hpp"

#include <ewlat/ext/checkpoint.hpp>

namespace program {
namespace {

/// It stands before the name of each table. The main one is the first.
constexpr std::string_view divider = "\n--- ";

}  // namespace

std::string notes_of(const Parameters& p, const Tables& tables) {
  std::string all = cat(p.toml(), divider, table_file, '\n', tables.at(table_file).csv());
  for (const auto& [name, table] : tables) {
    if (name != table_file && !table.names.empty()) all += cat(divider, name, '\n', table.csv());
  }
  return all;
}

StoredRun::StoredRun(const std::string& program, std::filesystem::path folder, const ewlat::Ranks& ranks)
    : path(std::move(folder)), original(program), edited(program) {
  const auto read = [&](const std::string& text, const std::filesystem::path& file) {
    Parameters p(program);
    p.stored = true;
    p.read_toml(text, file);
    return p;
  };
  ranks.together([&] {
    if (const auto text = ewlat::file_contents(path / parameters_file))
      original = edited = read(*text, path / parameters_file);
    has_checkpoint = exists(path / checkpoint_file);
    if (!has_checkpoint) {
      if (const auto text = ewlat::file_contents(path / record_file)) original = read(*text, path / record_file);
      tables[table_file] = ewlat::ObservableTable(ewlat::file_contents(path / table_file).value_or(""));
      return;
    }
    const std::string notes = ewlat::checkpoint_notes(path / checkpoint_file);
    std::size_t cut = notes.find(cat(divider, table_file, '\n'));
    if (cut == std::string::npos)
      refuse((path / checkpoint_file).string(), " was not written by the program ", program);
    original = read(notes.substr(0, cut), path / checkpoint_file);
    while (cut != std::string::npos) {
      const std::size_t start = cut + divider.size();
      cut = notes.find(divider, start);
      const std::string part = notes.substr(start, cut - start);
      tables[part.substr(0, part.find('\n'))] = ewlat::ObservableTable(part.substr(part.find('\n') + 1));
    }
  });
}

bool StoredRun::check(const Parameters& now) const {
  const std::vector<const Option*> before = original.options();
  const std::vector<const Option*> after = now.options();
  for (std::size_t i = 0; i < before.size(); ++i) {
    const Option& was = *before[i];
    const Option& is = *after[i];
    const bool changed = is.source == Option::unused    ? was.is_given()
                         : was.source < Option::derived ? is.is_given()
                                                        : is.toml() != was.toml();
    const bool lowered = &is == &now.until && *now.until < *original.until;
    if (!lowered && (!changed || is.on_resume != OnResume::fixed || !is.belongs_to(original.program))) continue;
    is.reject(is.source == Option::unused ? "none" : is.toml(),
              cat(lowered ? "can only be raised" : "cannot be changed",
                  " in a run that goes on, as on --resume: ", "the run in ", path.string(), " has ", is.key, " = ",
                  was.source < Option::derived ? "none" : was.toml(), ". Give the same again, or start a new folder"));
  }
  return *now.until > *original.until;
}

}  // namespace program
