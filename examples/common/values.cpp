#include "values.hpp"

#include "text.hpp"

namespace program {
namespace {

void parse(const std::string& text, std::string& value) { value = text; }

void parse(const std::string& text, bool& value) {
  const auto is_one_of = [&](const char* words) {
    return std::ranges::count(split(words, ' '), canonical(text, '-')) > 0;
  };
  value = is_one_of("true yes on 1");
  if (!value && !is_one_of("false no off 0")) throw BadValue("must be true or false");
}

void parse(const std::string& text, double& value) {
  const std::vector<std::string> parts = split(text, '/');
  const auto number = [](const std::string& part) {
    char* end = nullptr;
    const double found = std::strtod(part.c_str(), &end);  // the programs never leave the C locale
    return !part.empty() && end == part.data() + part.size() && std::isfinite(found) ? found : std::nan("");
  };
  value = number(parts[0]) / (parts.size() == 2 ? number(parts[1]) : 1);
  if (parts.size() > 2 || !std::isfinite(value))
    throw BadValue("is not a finite number: write it like 0.05, 5e-2 or 1/20, with a decimal point and no unit");
}

/// Such as 1000, 1000.0 or 1e3.
void parse(const std::string& text, Index& value) {
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (problem == std::errc{} && end == text.data() + text.size()) return;
  const auto number = parsed<double>(text);
  if (std::abs(number) > 0x1p53 || number != std::round(number)) throw BadValue("must be a whole number below 2^63");
  value = std::llround(number);
}

/// Such as 0.3, -2i or 0.3+1e-2i.
void parse(std::string z, Complex& value) try {
  std::erase(z, ' ');
  if (z.empty() || std::string_view("ijIJ").find(z.back()) == std::string_view::npos) {
    value = parsed<double>(z);
    return;
  }
  z.pop_back();
  std::size_t sign = z.find_last_of("+-");
  if (sign != std::string::npos && sign > 0 && (z[sign - 1] == 'e' || z[sign - 1] == 'E'))
    sign = z.find_last_of("+-", sign - 1);
  const std::string im = z.substr(sign == std::string::npos ? 0 : sign);
  value = {im.size() == z.size() ? 0 : parsed<double>(z.substr(0, sign)),
           parsed<double>(im.empty() || im == "+" || im == "-" ? im + "1" : im)};
} catch (const BadValue&) {
  throw BadValue("has an entry that is not a number: write a complex one like \"0.1+0.2i\"");
}

void parse(const std::string& text, Limit& value) {
  const std::string word = canonical(text, '-');
  value = word == "auto" || word == "none" ? Limit() : parsed<double>(text);
}

void parse(const std::string& text, Period& value) try {
  const std::string unit = canonical(split(text, '/').back(), '_');
  value.is_time = unit == "mh" || unit == "m_h";
  value.length =
      value.is_time ? parsed<double>(text.substr(0, text.rfind('/'))) : static_cast<double>(parsed<Index>(text));
} catch (const BadValue&) {
  throw BadValue("must be a whole number of steps, or a time such as 0.5/mH");
}

template <class T>
void parse(const std::string& text, std::vector<T>& values) {
  values.clear();
  for (const std::string& item : split(text, std::same_as<std::vector<T>, Matrix> ? ';' : ','))
    parse(item, values.emplace_back());
}

}  // namespace

void parse_value(const std::string& text, Value& value) {
  std::visit([&](auto& held) { parse(text, held); }, value);
}

}  // namespace program
