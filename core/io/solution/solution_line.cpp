#include "core/io/solution/solution_line.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/bytes/printable.hpp"
#include "core/io/csv/csv_syntax.hpp"
#include "core/io/text/decimal.hpp"
#include "core/io/text/words.hpp"

namespace stabletree {
namespace {

constexpr std::string_view brackets = "()[]{}";
constexpr std::string_view item_gaps = " \t\f\v\x1A,;:";

/// The length of the dash or arrow that starts a text, or 0.
std::size_t link_length(std::string_view text) {
  for (const std::string_view link : {"<->", "->", "--", "-", "\u2013", "\u2014", "\u2192"}) {
    if (text.starts_with(link)) return link.size();
  }
  return 0;
}

/// Numbers between two brackets, and the dashes that join them.
class NumberGroup {
 public:
  explicit NumberGroup(std::string_view text) {
    for (bool after_gap = true; !text.empty();) {
      const bool is_gap = item_gaps.find(text.front()) != std::string_view::npos;
      const bool is_sign = after_gap && text.starts_with('-') && text.find_first_of("0123456789.") == 1;
      std::size_t length = is_gap ? 1 : link_length(text);
      if (length == 0 || is_sign) {
        length = word_length(text);
        words_.push_back(text.substr(0, length));
      } else if (!is_gap && !words_.empty()) {
        links_.push_back(words_.size());
      } else if (words_.size() == 1 && text.front() == ',') {
        commas_separate_ = true;
      }
      after_gap = is_gap;
      text.remove_prefix(length);
    }
  }

  void add_edges(std::vector<EdgeMention>& edges) const {
    std::size_t used = 0;
    for (const std::size_t link : links_) {
      if (link > used + 1) skip_weight(used, link - 1, !edges.empty());
      edges.push_back({{}, vertex(link - 1), vertex(link)});
      used = link + 1;
    }
    if (links_.empty() && (words_.size() > 1 || (words_.size() == 1 && edges.empty()))) {
      edges.push_back({{}, vertex(0), vertex(1)});
      used = 2;
    }
    if (used < words_.size()) skip_weight(used, words_.size(), true);
  }

 private:
  std::size_t word_length(std::string_view text) const {
    const bool may_have_comma = words_.size() == 2 && links_.empty() && !commas_separate_;
    std::size_t length = 1;
    for (; length < text.size(); ++length) {
      const bool in_exponent = text[length - 1] == 'e' || text[length - 1] == 'E';
      if (link_length(text.substr(length)) > 0 && !in_exponent) break;
      if (item_gaps.find(text[length]) != std::string_view::npos && !(may_have_comma && text[length] == ','))
        break;
    }
    return length;
  }

  std::string_view vertex(std::size_t place) const {
    if (place >= words_.size()) throw Error("the line ends where a vertex should be");
    if (!parse_vertex(words_[place])) throw Error("expected a vertex, but found " + excerpt(words_[place]));
    return words_[place];
  }

  void skip_weight(std::size_t place, std::size_t end, bool follows_edge) const {
    const bool is_weight = follows_edge && parse_decimal(replaced(words_[place], ",", "."));
    if (is_weight && place + 1 == end) return;
    throw Error(fmt::format("expected an edge 'u v' and perhaps its weight, but the line also has {}",
                            excerpt(words_[is_weight ? place + 1 : place])));
  }

  std::vector<std::string_view> words_;
  std::vector<std::size_t> links_;  // the word after each dash
  bool commas_separate_ = false;
};

std::vector<FoundEdge> edges_in_fields(std::vector<std::string_view> fields, const EdgeFinder& finder) {
  std::erase(fields, "");
  if (fields.empty()) return {};
  const auto is_id = [&](std::string_view field) { return finder.with_id(field) != EdgeFinder::absent; };
  const auto has_ends = [&](std::size_t place) {
    return fields.size() >= place + 2 && finder.vertex(fields[place]) != EdgeFinder::absent &&
           finder.vertex(fields[place + 1]) != EdgeFinder::absent;
  };
  const auto ends_or_weight_at = [&](std::size_t place) {
    return fields.size() == place ||
           (fields.size() == place + 1 && parse_decimal(replaced(fields[place], ",", ".")));
  };
  if (has_ends(0) && ends_or_weight_at(2)) return {finder.find({{}, fields[0], fields[1]})};
  if (is_id(fields[0]) && has_ends(1) && ends_or_weight_at(3))
    return {finder.find({fields[0], fields[1], fields[2]})};
  std::vector<FoundEdge> edges;
  if (std::ranges::all_of(fields, is_id)) {
    for (const std::string_view id : fields) edges.push_back(finder.find({id}));
  } else if (is_id(fields[0]) && ends_or_weight_at(1)) {
    edges.push_back(finder.find({fields[0]}));
  }
  return edges;
}

}  // namespace

std::vector<EdgeMention> numbered_edges(std::string_view line) {
  std::vector<EdgeMention> edges;
  while (!line.empty()) {
    const std::size_t length = std::min(line.find_first_of(brackets), line.size());
    NumberGroup(line.substr(0, length)).add_edges(edges);
    line.remove_prefix(length);
    const bool opens_attributes = line.starts_with("{'") || line.starts_with("{\"");
    line.remove_prefix(std::min(opens_attributes ? line.find('}') : 1, line.size()));
  }
  return edges;
}

std::vector<FoundEdge> named_edges(std::string_view line, const EdgeFinder& finder) {
  if (finder.with_id(line) != EdgeFinder::absent) return {finder.find({line})};
  const PaddedLines text(replaced(line.substr(0, line.find(" {")), " - ", "\t"));
  for (const char separator : {'\t', ';', ',', ' ', '-'}) {
    CsvSplitter splitter = text.split(separator);
    splitter.next();
    if (auto edges = edges_in_fields(splitter.fields(), finder); !edges.empty()) return edges;
  }
  return {};
}

}  // namespace stabletree
