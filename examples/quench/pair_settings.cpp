#include "pair_settings.hpp"

#include <algorithm>
#include <set>

#include "common/plan.hpp"
#include "common/text.hpp"

namespace program {
namespace {

/// From "20" for the seeds 1 to 20, "5-8", or "1,4,9-12".
std::vector<std::uint64_t> read_seeds(Settings& settings) {
  constexpr Settings::Integer most = 1'000'000;
  const std::string text = settings.any_text("seeds");
  std::set<std::uint64_t> seeds;
  for (const std::string& part : split(text.find_first_of(",-") == std::string::npos ? "1-" + text : text, ',')) {
    const std::vector<std::string> ends = split(part, '-');
    const auto first = parse_integer(ends.front());
    const auto last = parse_integer(ends.back());
    if (ends.size() > 2 || !first || !last || *last < *first || *last - *first >= most - std::ssize(seeds))
      settings.reject("seeds", cat("must be a count such as 20, or seeds such as 1,4,9-12; at most ", most));
    for (Settings::Integer i = 0; i <= *last - *first; ++i) seeds.insert(*first + i);
  }
  return {seeds.begin(), seeds.end()};
}

/// One spelling for each value, which can name a folder.
std::string scan_spelling(const std::string& text) {
  if (const auto whole = parse_integer(text)) return std::to_string(*whole);
  if (const auto number = parse_number(text)) return exact(*number);
  return canonical(text, '-');
}

}  // namespace

PairSettings::PairSettings(const GivenValues& given) : settings("asymmetry", given), seeds(read_seeds(settings)) {
  for (const auto& [key, value] : given) {
    if (replaces_the_draw(key))
      settings.reject(key, "has no meaning here: each run is a quench from its own seed's draw");
    // A parameter file may have these, since it may be that of a single run.
    if (belongs_to_one_run(key) && value.origin.empty())
      refuse("--", canonical(key, '-'), " has no meaning here: each run gets its own seed, mirror and folder");
    const bool own = find_option("asymmetry", key, "").only_for == "asymmetry" || key == "out" || key == "ranks";
    if (!own && !belongs_to_one_run(key)) of_each_run[key] = value;
  }
  ranks = planned_ranks(settings);
  if (settings.given("pair")) image = settings.word("pair") == "p" ? ewlat::MirrorImage::p : ewlat::MirrorImage::cp;
  if (!settings.given("scan")) return;

  const std::vector<std::string> sides = split(settings.any_text("scan"), '=');
  if (sides.size() != 2 || sides[1].empty()) settings.reject("scan", "must be like delta_cp=1,2,4");
  const Option option =
      find_option("tachyonic", canonical(sides[0].substr(sides[0].starts_with("--") ? 2 : 0), '_'), "--scan");
  scan_key = option.key;
  if (belongs_to_one_run(scan_key) || replaces_the_draw(scan_key) ||
      (option.on_resume != OnResume::fixed && scan_key != "until"))
    settings.reject("scan", "names an option that is no parameter of the physics");
  if (given.contains(scan_key) && given.at(scan_key).origin.empty())
    settings.reject(scan_key, "conflicts with --scan, which gives it its values");
  scan_values.clear();
  for (const std::string& text : split(sides[1], ',')) {
    const std::string value = scan_spelling(text);
    if (value.empty() || value.find('/') != std::string::npos)
      settings.reject("scan", "has a value that is no number or word");
    if (std::ranges::count(scan_values, value) > 0) settings.reject("scan", cat("has the value ", value, " twice"));
    scan_values.push_back(value);
  }
}

GivenValues PairSettings::values_at(const std::string& value) const {
  GivenValues values = of_each_run;
  if (!scan_key.empty()) values[scan_key] = {value, "--scan"};
  return values;
}

std::filesystem::path PairSettings::folder_at(const std::filesystem::path& top, const std::string& value) const {
  return scan_key.empty() ? top : top / cat(scan_key, '-', value);
}

std::vector<std::string> PairSettings::stored_values(const std::filesystem::path& top) const {
  std::vector<std::string> values;
  std::error_code absent;
  for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator(top, absent)) {
    const std::string name = entry.path().filename();
    const std::string key = name.substr(0, name.find('-'));
    if (!entry.is_directory() || key == name || std::ranges::count(all_options(), key, &Option::key) == 0) continue;
    if (key != (scan_key.empty() ? "seed" : scan_key)) {
      refuse(top.string(), " holds ", key == "seed" ? "runs without a scan" : "a scan of " + key,
             ". A folder holds one set of parameters: give the same again, or another --out");
    }
    if (key == scan_key) values.push_back(name.substr(key.size() + 1));
  }
  return values;
}

}  // namespace program
