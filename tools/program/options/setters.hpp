// Setters for the kinds of value that options have. Each keeps a reference to its target.
#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <optional>

#include "core/io/export/instance_writer.hpp"
#include "tools/program/options/command.hpp"
#include "tools/program/words/names.hpp"

namespace stabletree::cli {

/// These four accept the same text in any locale, and throw `Error` on anything else.
bool parse_flag(std::string_view text);
std::uint64_t parse_whole(std::string_view text, std::uint64_t least, std::uint64_t most);
double parse_non_negative(std::string_view text);
double parse_number(std::string_view text);

Setter set_path(std::filesystem::path& target);
/// For an option that may be repeated.
Setter add_path(std::vector<std::filesystem::path>& target);

/// A path whose extension chooses the format. With none, or .txt, that is .gcc.
Setter set_instance_output(std::filesystem::path& target, InstanceFormat& format);

template <class Target>
Setter set_flag(Target& target, bool when_true = true) {
  return [&target, when_true](std::string_view text) { target = parse_flag(text) == when_true; };
}

template <class Target>
Setter set_whole(Target& target, std::uint64_t least = 0, std::uint64_t most = UINT64_MAX) {
  return [&target, least, most](std::string_view text) { target = parse_whole(text, least, most); };
}

inline Setter set_non_negative(std::optional<double>& target) {
  return [&target](std::string_view text) { target = parse_non_negative(text); };
}

/// "first|second|third"
template <class Names>
std::string choices(const Names& names) {
  std::string text;
  for (const auto& entry : names) text.append(text.empty() ? "" : "|").append(entry.name);
  return text;
}

[[noreturn]] void reject_value(std::string_view text, std::string_view expected);

template <class Value, class Names>
Setter set_choice(Value& target, const Names& names) {
  return [&target, names](std::string_view text) {
    const auto found =
        std::find_if(names.begin(), names.end(), [&](const auto& entry) { return entry.name == text; });
    if (found == names.end()) reject_value(text, "one of " + choices(names));
    target = found->value;
  };
}

}  // namespace stabletree::cli
