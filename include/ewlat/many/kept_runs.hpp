// The folder of many quenches. Each run has a folder NAME in it, with its table as observables.csv.
#pragma once

#include <ewlat/io/files.hpp>
#include <ewlat/many/pairs.hpp>

namespace ewlat {

/// The table of a run in such a folder, if it has one.
inline std::optional<ObservableTable> kept_table(const std::filesystem::path& folder, const QuenchLabel& label) {
  const auto text = file_contents(folder / label.name() / "observables.csv");
  return text ? std::optional(ObservableTable(*text)) : std::nullopt;
}

/// A runner that stores each finished table in the folder, and later reads it in place of a run. `parameters` is your
/// description of all that defines the runs but for the seed. A folder that was begun with another description, or
/// another kind of pair, is refused. All ranks must call this, and must see the same folder.
inline QuenchRunner kept_in(const std::filesystem::path& folder, const std::string& parameters, const PairPlan& plan,
                            QuenchRunner run) {
  const std::string description = (plan.image == MirrorImage::p ? "P pairs\n" : "CP pairs\n") + parameters;
  plan.ranks->together([&] {
    if (plan.ranks->rank() != 0) return;
    std::error_code problem;
    std::filesystem::create_directories(folder, problem);
    detail::require(!problem, "the folder ", folder.string(), " cannot be made: ", problem.message());
    const auto stored = file_contents(folder / "parameters.txt");
    detail::require(stored || std::filesystem::is_empty(folder), folder.string(),
                    " holds files, but no parameters.txt that says of which runs: give another folder");
    detail::require(stored.value_or(description) == description, folder.string(), " holds runs of\n",
                    stored.value_or(""), "\nand these are runs of\n", description, "\nGive another folder");
    if (!stored) replace_file(folder / "parameters.txt", description);
  });
  return [folder, run = std::move(run)](const QuenchLabel& label) -> std::optional<ObservableTable> {
    if (auto table = kept_table(folder, label)) return table;
    const auto of_release_1 = file_contents(folder / (label.name() + ".csv"));
    const std::optional<ObservableTable> table = of_release_1 ? ObservableTable(*of_release_1) : run(label);
    if (!table) return std::nullopt;
    std::filesystem::create_directory(folder / label.name());
    replace_file(folder / label.name() / "observables.csv", table->csv());
    return kept_table(folder, label);  // rounded as it will be when it is read again
  };
}

}  // namespace ewlat
