#include "tools/program/options/setters.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "core/io/bytes/printable.hpp"
#include "core/io/text/decimal.hpp"
#include "core/io/text/words.hpp"
#include "stabletree/instance.hpp"

namespace stabletree::cli {
namespace {

template <class Number>
std::optional<Number> parse(std::string_view text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

/// A whole number in the form 1e6.
std::optional<std::uint64_t> parse_scientific(std::string_view text) {
  constexpr std::int64_t largest = 10'000'000'000'000'000;
  const auto number = parse_decimal(text);
  if (!number || number->negative) return std::nullopt;
  const auto value = to_fixed_point(*number, 0, largest);
  if (!value || value->rounded) return std::nullopt;
  return value->units;
}

}  // namespace

void reject_value(std::string_view text, std::string_view expected) {
  throw Error(fmt::format("expected {}, but found {}", expected, excerpt(text)));
}

bool parse_flag(std::string_view text) {
  const std::string word = lower_case(text);
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  reject_value(text, "true or false");
}

std::uint64_t parse_whole(std::string_view text, std::uint64_t least, std::uint64_t most) {
  auto value = parse<std::uint64_t>(text);
  if (!value) value = parse_scientific(text);
  if (!value || *value < least || *value > most) {
    reject_value(text, most == UINT64_MAX ? fmt::format("a whole number, {} or more", least)
                                          : fmt::format("a whole number from {} to {}", least, most));
  }
  return *value;
}

double parse_non_negative(std::string_view text) {
  const auto value = parse<double>(text);
  if (!value || std::isnan(*value) || *value < 0) reject_value(text, "a number such as 0.5, zero or more");
  return *value;
}

double parse_number(std::string_view text) {
  const auto value = parse<double>(text.substr(text.starts_with('+') ? 1 : 0));
  if (!value || std::isnan(*value)) reject_value(text, "a number such as 706 or -2.5");
  return *value;
}

Setter set_path(std::filesystem::path& target) {
  return [&target](std::string_view text) {
    if (text.empty()) reject_value(text, "a path");
    target = text;
  };
}

Setter add_path(std::vector<std::filesystem::path>& target) {
  return [&target](std::string_view text) { set_path(target.emplace_back())(text); };
}

Setter set_instance_output(std::filesystem::path& target, InstanceFormat& format) {
  return [&target, &format](std::string_view text) {
    set_path(target)(text);
    const auto chosen = format_of(target);
    if (!chosen && target.has_extension() && target.extension() != ".txt") {
      reject_value(target.extension().string(), "the extension .gcc, .cms, .lp or .mps");
    }
    format = chosen.value_or(InstanceFormat::gcc);
  };
}

}  // namespace stabletree::cli
