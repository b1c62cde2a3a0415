#include "start.hpp"

#include <iostream>

#include "parameter_file.hpp"
#include "text.hpp"

namespace program {
namespace {

/// The options, over the values of the parameter file, which rank 0 reads for all.
GivenValues given_values(const std::string& program, CommandLine line, const Start& start) {
  for (const std::string& warning : line.warnings) start.say(std::cerr, cat("warning: ", warning, '\n'));
  if (!line.file) return line.values;
  std::string text;
  start.ranks().together([&] {
    if (start.ranks().rank() == 0) text = read_text_file(*line.file);
  });
  line.values.merge(parse_parameters(program, start.ranks().share(text), *line.file));
  // The file may be that of a run on another machine.
  for (const auto& [key, value] : line.values) {
    const bool of_machine = key == "threads" || key == "memory" || key == "time_limit";
    if (of_machine && !value.origin.empty() && parse_number(value.text))
      start.say(std::cerr, cat(key, " = ", value.text, " comes from ", value.origin, '\n'));
  }
  return line.values;
}

}  // namespace

int start_program(const std::string& name, const std::string& about,
                  const std::function<Status(Start&, const GivenValues&)>& body, int argc, char** argv) {
  using enum Status;
  const Process process;
  Start start(process);
  const auto report_alone = [&](const char* message, Status status) {
    std::cerr << cat("error: ", message, '\n');
    process.abort_others(static_cast<int>(status));
    return static_cast<int>(status);
  };
  // These errors reach all ranks together as a rule, and then one speaks for all.
  const auto report = [&](const std::exception& error, Status status) {
    if (!process.all_have_failed()) return report_alone(error.what(), status);
    start.say(std::cerr, cat("error: ", error.what(), '\n'));
    return static_cast<int>(status);
  };
  int status = 0;
  try {
    const CommandLine line = parse_command_line(name, about, {argv + 1, argv + argc});
    if (line.answer) start.say(std::cout, *line.answer);
    if (!line.answer) process.check_launcher();
    if (!line.answer) status = static_cast<int>(body(start, given_values(name, line, start)));
  } catch (const ewlat::OutOfMemory& error) {
    return report_alone(error.what(), failed);
  } catch (const ewlat::InvalidInput& error) {
    return report(error, bad_input);
  } catch (const ewlat::WriteError& error) {
    return report(error, failed);
  } catch (const ewlat::NoSaddle& error) {
    return report(error, failed);
  } catch (const ewlat::Breakdown& error) {
    status = report(error, broke_down);
  } catch (const std::bad_alloc&) {
    return report_alone("out of memory", failed);
  } catch (const std::exception& error) {
    return report_alone(error.what(), failed);
  } catch (...) {
    return report_alone("an exception of unknown type", failed);
  }
  if (start.to_draw && process.speaks()) plot(*start.to_draw);
  return status;
}

}  // namespace program
