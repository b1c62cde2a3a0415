// The seeds of asymmetry, and the values of its scan.
#pragma once

#include <set>

#include "common/parameters.hpp"

namespace program {

/// From "20" for the seeds 1 to 20, "5-8", or "1,4,9-12".
inline std::vector<std::uint64_t> seeds_of(const Parameters& p) {
  constexpr Index most = 1'000'000;
  std::set<std::uint64_t> seeds;
  try {
    for (const std::string& part :
         split(p.seeds->find_first_of(",-") == std::string::npos ? "1-" + *p.seeds : *p.seeds, ',')) {
      const std::vector<std::string> ends = split(part, '-');
      const auto first = parsed<Index>(ends.front());
      const auto last = parsed<Index>(ends.back());
      if (ends.size() > 2 || last < first || last - first >= most - std::ssize(seeds)) throw BadValue("");
      for (Index i = 0; i <= last - first; ++i) seeds.insert(first + i);
    }
  } catch (const BadValue&) {
    p.seeds.reject(cat("must be a count such as 20, or seeds such as 1,4,9-12; at most ", most));
  }
  return {seeds.begin(), seeds.end()};
}

/// Without a --scan it has no key, and one empty value.
struct Scan {
  explicit Scan(Parameters& p) {
    if (!p.scan.is_given()) return;
    const std::vector<std::string> sides = split(*p.scan, '=');
    if (sides.size() != 2 || sides[1].empty()) p.scan.reject("must be like delta_cp=1,2,4");
    const Option& option = p.find(sides[0].substr(sides[0].starts_with("--") ? 2 : 0), "--scan");
    key = option.key;
    if (!option.belongs_to("tachyonic")) p.barrier.set(*p.barrier);  // which asks for collisions
    if (!(option.belongs_to("tachyonic") || option.belongs_to("bubbles")) || !option.belongs_to("asymmetry") ||
        (option.on_resume != OnResume::fixed && &option != &p.until))
      p.scan.reject("names an option that is no parameter of the physics");
    if (option.is_given() && option.origin.empty()) option.reject("conflicts with --scan, which gives it its values");
    values.clear();
    for (const std::string& text : split(sides[1], ',')) {
      const std::string value = spelling(text);
      if (value.empty() || value.find('/') != std::string::npos) p.scan.reject("has a value that is no number or word");
      if (std::ranges::count(values, value) > 0) p.scan.reject(cat("has the value ", value, " twice"));
      values.push_back(value);
    }
  }

  [[nodiscard]] Parameters at(Parameters p, const std::string& value) const {
    if (!key.empty()) p.find(key, "--scan").parse(value, "--scan");
    return p;
  }
  [[nodiscard]] std::filesystem::path folder_at(const std::filesystem::path& top, const std::string& value) const {
    return key.empty() ? top : top / cat(key, '-', value);
  }

  /// The values that have a folder in `top`. Refuses one that holds another scan, or none.
  [[nodiscard]] std::set<std::string> stored_in(const std::filesystem::path& top, const Parameters& p) const {
    std::set<std::string> found;
    std::error_code absent;
    for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator(top, absent)) {
      const std::string name = entry.path().filename();
      const std::string stem = name.substr(0, name.find('-'));
      const bool of_runs = stem == "seed" || stem == "spacing";
      if (!entry.is_directory() || stem == name ||
          (!of_runs && std::ranges::count(p.options(), stem, &Option::key) == 0))
        continue;
      if (key.empty() ? !of_runs : stem != key) {
        refuse(top.string(), " holds ", of_runs ? "runs without a scan" : "a scan of " + stem,
               ". A folder holds one set of parameters: give the same again, or another --out");
      }
      if (stem == key) found.insert(name.substr(stem.size() + 1));
    }
    return found;
  }

  std::string key;
  std::vector<std::string> values{""};

 private:
  /// One for each value, which can name a folder.
  static std::string spelling(const std::string& text) try {
    const auto number = parsed<double>(text);
    return number == std::round(number) && std::abs(number) <= 0x1p53 ? cat(std::llround(number)) : exact(number);
  } catch (const BadValue&) {
    return canonical(text, '-');
  }
};

}  // namespace program
