// Keeps the tables of many quenches in a folder, so that none is lost or made twice.
#pragma once

#include <ewlat/io/files.hpp>
#include <ewlat/many/pairs.hpp>

namespace ewlat {

/// A runner that stores each finished table as NAME.csv in the folder, and later reads it in place of a run.
/// `parameters` is your description of all that defines the runs but for the seed. A folder that was begun with another
/// description, or another kind of pair, is refused. All ranks must call this, and must see the same folder.
inline QuenchRunner kept_in(const std::filesystem::path& folder, const std::string& parameters, const PairPlan& plan,
                            QuenchRunner run) {
  const std::string description = (plan.image == MirrorImage::p ? "P pairs\n" : "CP pairs\n") + parameters;
  plan.ranks->together([&] {
    if (plan.ranks->rank() != 0) return;
    std::error_code problem;
    std::filesystem::create_directories(folder, problem);
    detail::require(!problem, "the folder ", folder.string(), " cannot be made: ", problem.message());
    const auto stored = detail::file_contents(folder / "parameters.txt");
    detail::require(stored || std::filesystem::is_empty(folder), folder.string(),
                    " holds files, but no parameters.txt that says of which runs: give another folder");
    detail::require(stored.value_or(description) == description, folder.string(), " holds runs of\n",
                    stored.value_or(""), "\nand these are runs of\n", description, "\nGive another folder");
    if (!stored) replace_file(folder / "parameters.txt", description);
  });
  return [folder, run = std::move(run)](const QuenchLabel& label) -> std::optional<ObservableTable> {
    const std::filesystem::path file = folder / (label.name() + ".csv");
    if (const auto stored = detail::file_contents(file)) return ObservableTable(*stored);
    const std::optional<ObservableTable> table = run(label);
    if (!table) return std::nullopt;
    replace_file(file, table->csv());
    return ObservableTable(table->csv());  // rounded as it will be when it is read
  };
}

}  // namespace ewlat
