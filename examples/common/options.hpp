// An option is a typed value that knows its name, its help and where it came from. The command line, parameter files,
// the help and the comparison on resuming all follow from a list of them. parameters.hpp has that of the programs.
#pragma once

#include <cstddef>
#include <limits>

#include "text.hpp"
#include "values.hpp"

namespace program {

/// What --resume does with an option.
enum class OnResume {
  fixed,      ///< it comes from the stored run, and may not change
  inherited,  ///< it comes from the stored run unless given
  fresh,      ///< it belongs to one launch of the program, and is not stored
};

/// The options of a group stand together in the help, and belong to the same programs.
struct Group {
  const char* title = "";
  const char* programs = "";  ///< with spaces between them
};

struct Option {
  /// Where the value comes from. A later source wins. `repeated` is the fallback, as a stored run has written it down.
  enum Source { unused, fallback, repeated, derived, given };

  /// Takes a value as it is typed. `from` is "FILE, line N", or nothing for the command line.
  void parse(const std::string& text, const std::string& from);
  /// Refuses the value by name and origin: `complaint` follows "key = value".
  [[noreturn]] void reject(const std::string& complaint) const { reject(toml(), complaint); }
  [[noreturn]] void reject(const std::string& shown, const std::string& complaint) const;
  [[nodiscard]] std::string toml() const;
  [[nodiscard]] bool is_given() const { return source == given; }
  [[nodiscard]] bool belongs_to(const std::string& program) const;

  /// Takes the value of the same option in another list, if that has the better source.
  void fill_from(const Option& other) {
    if (other.source > std::max(source, fallback)) *this = other;
  }

  std::string key;       ///< with underscores
  std::string argument;  ///< its name in the help. Lower-case words with | between them are all that it takes
  std::string usual;     ///< the fallback as it is typed; or nothing, if `help` says how the default is found
  std::string help;
  Group group;
  OnResume on_resume;
  Value value;
  Source source = unused;
  std::string origin{};
  std::optional<bool> as_derived{};  ///< whether a value that it had already is the first that derive() offered
};

/// The base of a struct whose members are each a Key, or a Heading above some.
class OptionList {
 public:
  struct Heading {
    Heading(OptionList* list, const char* title, const char* programs) { list->group_ = {title, programs}; }
  };

  template <class T>
  struct Key : Option {
    Key(OptionList* list, const char* name, const char* takes, const char* otherwise, std::string meaning,
        OnResume resumed = OnResume::fixed)
        : Option{name, takes, "", std::move(meaning), list->group_, resumed, Value{std::in_place_type<T>}} {
      list->places_.push_back(reinterpret_cast<char*>(static_cast<Option*>(this)) - reinterpret_cast<char*>(list));
      fall_back_on(otherwise);
    }

    const T& operator*() const { return std::get<T>(value); }
    const T* operator->() const { return &**this; }

    void fall_back_on(const std::string& text) {
      if (!(usual = text).empty()) parse_value(text, value);
      source = text.empty() ? unused : fallback;
    }
    /// Gives it a default that follows from other values, unless it has one already.
    const T& derive(T to) {
      if (!as_derived) as_derived = source < derived || to == **this;
      return source < derived ? set(std::move(to)) : **this;
    }
    /// Says that the run uses this value, whatever was given.
    const T& set(T to) {
      source = std::max(source, derived);
      return value.template emplace<T>(std::move(to));
    }

    /// The value, which is refused outside this range.
    T within(T low, T high = std::numeric_limits<T>::max()) const requires std::is_arithmetic_v<T> {
      if (**this >= low && **this <= high) return **this;
      reject(high == std::numeric_limits<T>::max() ? cat("is out of range: it must be at least ", low)
                                                   : cat("is out of range: it must be from ", low, " to ", high));
    }
  };

  /// In the order of the members, of whichever program.
  [[nodiscard]] std::vector<Option*> options() { return listed<Option>(reinterpret_cast<char*>(this)); }
  [[nodiscard]] std::vector<const Option*> options() const {
    return listed<const Option>(reinterpret_cast<const char*>(this));
  }

 private:
  template <class Item, class Byte>
  std::vector<Item*> listed(Byte* start) const {
    std::vector<Item*> all(places_.size());
    std::ranges::transform(places_, all.begin(), [&](auto place) { return reinterpret_cast<Item*>(start + place); });
    return all;
  }

  Group group_;
  std::vector<std::ptrdiff_t> places_;  ///< of the members, and so the same in a copy
};

}  // namespace program
