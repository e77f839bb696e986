#include "core/certificate/vipr/writer.hpp"

#include <numeric>

#include "core/certificate/check/input.hpp"
#include "core/certificate/write/encoding.hpp"

namespace stabletree::vipr {
namespace {

void append(std::string& text, std::int64_t number) {
  const fmt::format_int digits(number);
  text.append(1, ' ').append(digits.data(), digits.size());
}

void append(std::string& text, const BigInt& number, bool negate) {
  if (abs(number) > INT64_MAX) return static_cast<void>(text += ' ' + (negate ? -number : number).str());
  append(text, (negate ? -1 : 1) * static_cast<std::int64_t>(number));
}

std::string ones(std::span<const Index> edges) {
  std::string text = std::to_string(edges.size());
  for (const Index edge : edges) {
    append(text, edge);
    text += " 1";
  }
  return text;
}

std::vector<Index> edges_of(std::pair<Index, Index> pair) {
  return pair.first == pair.second ? std::vector{pair.first} : std::vector{pair.first, pair.second};
}

Source packed_rows(const std::deque<std::string>& rows) {
  return {"rows", [&rows, next = rows.begin(), rest = std::string_view()](std::span<char> buffer) mutable {
            if (rest.empty() && next != rows.end()) rest = *next++;
            const std::size_t count = rest.copy(buffer.data(), buffer.size());
            rest.remove_prefix(count);
            return count;
          }};
}

}  // namespace

Writer::Writer(const Instance& instance, const check::Premises& premises, const ExactWeights& weights)
    : instance_(instance), premises_(premises), weights_(weights) {
  for (const auto& [a, b] : instance.conflicts) conflicts_.emplace_back(std::minmax(a, b));
  for (const Index edge : premises.forbidden) conflicts_.emplace_back(edge, edge);
  std::ranges::sort(conflicts_);
  conflicts_.erase(std::unique(conflicts_.begin(), conflicts_.end()), conflicts_.end());
  first_rank_row_ = size_row() + static_cast<Name>(conflicts_.size()) + (premises.required.empty() ? 1 : 2);
}

Fact Writer::conflict(Index a, Index b) const {
  const std::pair<Index, Index> pair = std::minmax(a, b);
  const auto place = std::ranges::lower_bound(conflicts_, pair);
  expect(place != conflicts_.end() && *place == pair);
  return {size_row() + 1 + static_cast<Name>(place - conflicts_.begin()), terms_of(edges_of(pair)),
          a == b ? 0 : 1};
}

Fact Writer::requirement() const {
  return {first_rank_row_ - 1, terms_of(premises_.required, -1), -std::ssize(premises_.required)};
}

Name Writer::rank_row(std::vector<Index> edges, Index rank) {
  std::ranges::sort(edges);
  std::string packed;
  put(packed, rank);
  put_ascending(packed, edges);
  if (const auto known = rank_names_.find(packed); known != rank_names_.end()) return known->second;
  const auto name = static_cast<Name>(first_rank_row_ + rank_rows_.size());
  return rank_names_[rank_rows_.emplace_back(std::move(packed))] = name;
}

bool Writer::enter(const Terms& uses, bool reversed) {
  ++next_;
  if (file_ != nullptr) return derivations_[next_ - 1].number != unused;
  if (next_ + first_rank_row_ + rank_rows_.size() >= INT32_MAX)
    throw Error("the proof has more steps than VIPR's checker can number");
  derivations_.push_back({uses_.size(), reversed});
  for (const auto& [name, multiplier] : uses) {
    if (name >= first_rank_row_) uses_.push_back(name);
  }
  return false;
}

Fact Writer::combine(Terms left, const BigInt& limit, const Terms& uses) {
  const bool wanted = enter(uses);
  Fact fact{last_name(), std::move(left), limit};
  if (!wanted) return fact;
  std::string reason = fmt::format("lin {}", uses.size());
  for (const auto& [name, multiplier] : uses) {
    append(reason, number(name));
    append(reason, multiplier, is_reversed(name));
  }
  write_derivation(fact, reason);
  return fact;
}

Fact Writer::round(const Fact& fact, const BigInt& divisor) {
  if (divisor == 1) return fact;
  const bool wanted = enter({{fact.name, 1}});
  Fact rounded{last_name(), fact.left, fact.limit / divisor - (fact.limit % divisor < 0 ? 1 : 0)};
  for (auto& [edge, coefficient] : rounded.left) coefficient /= divisor;
  if (wanted) {
    write_derivation(rounded, fmt::format("rnd 1 {} {}1/{}", number(fact.name),
                                          is_reversed(fact.name) ? "-" : "", divisor.str()));
  }
  return rounded;
}

Fact Writer::assume(Terms left, const BigInt& limit, bool reversed) {
  const bool wanted = enter({}, reversed);
  Fact fact{last_name(), std::move(left), limit};
  if (wanted) write_derivation(fact, "asm");
  return fact;
}

Split Writer::split(const Terms& left, const BigInt& limit) {
  return {assume(left, limit, false), assume(negated(left), -limit - 1, true)};
}

Fact Writer::join(const Split& split, const Fact& if_within, const Fact& if_beyond) {
  Fact fact = if_within.absurd() ? if_beyond : if_within;
  const bool wanted =
      enter({{if_within.name, 1}, {split.within.name, 1}, {if_beyond.name, 1}, {split.beyond.name, 1}},
            is_reversed(fact.name));
  fact.name = last_name();
  if (wanted) {
    write_derivation(fact, fmt::format("uns {} {} {} {}", number(if_within.name), number(split.within.name),
                                       number(if_beyond.name), number(split.beyond.name)));
  }
  return fact;
}

void Writer::write_derivation(const Fact& fact, std::string_view reason) {
  const Derivation& derivation = derivations_[fact.name - derived];
  std::string line = derivation.reversed ? "d G" : "d L";
  append(line, fact.limit, derivation.reversed);
  append(line, std::ssize(fact.left));
  for (const auto& [edge, coefficient] : fact.left) {
    append(line, edge);
    append(line, coefficient, derivation.reversed);
  }
  file_->print("{} {{ {} }} {}\n", line, reason, derivation.last_user);
}

std::uint32_t Writer::number(Name name) const {
  if (name >= derived) return derivations_[name - derived].number;
  return name < first_rank_row_ ? name : rank_numbers_[name - first_rank_row_];
}

bool Writer::is_reversed(Name name) const {
  if (name >= derived) return derivations_[name - derived].reversed;
  return name < size_row() ? name % 2 == 0 : !premises_.required.empty() && name == first_rank_row_ - 1;
}

void Writer::number_what_is_used(Name last) {
  const auto uses_of = [&](std::size_t i) {
    const std::size_t end = i + 1 < derivations_.size() ? derivations_[i + 1].first_use : uses_.size();
    return std::span(uses_).first(end).subspan(derivations_[i].first_use);
  };
  const auto mark = [&](Name name) {
    if (name >= first_rank_row_)
      (name >= derived ? derivations_[name - derived].number : rank_numbers_[name - first_rank_row_]) = 0;
  };
  rank_numbers_.assign(rank_rows_.size(), unused);
  mark(last);
  for (std::size_t i = derivations_.size(); i-- > 0;) {
    if (derivations_[i].number != unused) std::ranges::for_each(uses_of(i), mark);
  }
  row_count_ = first_rank_row_;
  for (std::uint32_t& row : rank_numbers_) {
    if (row != unused) row = row_count_++;
  }
  constraint_count_ = row_count_;
  for (std::size_t i = 0; i < derivations_.size(); ++i) {
    if (derivations_[i].number == unused) continue;
    for (const Name name : uses_of(i)) {
      if (name >= derived) derivations_[name - derived].last_user = constraint_count_;
    }
    derivations_[i].number = constraint_count_++;
  }
  if (last >= derived) derivations_[last - derived].last_user = constraint_count_;
  uses_ = {};
}

// The checker compares fractions as they are written.
std::string Writer::fraction(const BigInt& units) const {
  const BigInt denominator = weights_.denominator();
  const BigInt common = gcd(abs(units), denominator);
  return (units / common).str() + (common == denominator ? "" : '/' + (denominator / common).str());
}

void Writer::write_model() {
  std::vector<Index> edges(instance_.edges.size());
  std::iota(edges.begin(), edges.end(), 0);
  file_->print("VER 1.0\nVAR {}\n", edges.size());
  for (const Index edge : edges) file_->print("x{}\n", edge);
  file_->print("INT {}\n", edges.size());
  for (const Index edge : edges) file_->print("{}\n", edge);
  file_->print("OBJ min\n{}\n", edges.size());
  for (const Index edge : edges) file_->print("{} {}\n", edge, fraction(weights_[edge]));
  file_->print("CON {} {}\n", row_count_, size_row());
  for (const Index edge : edges) file_->print("lower G 0 1 {0} 1\nupper L 1 1 {0} 1\n", edge);
  file_->print("size E {} {}\n", instance_.vertices - 1, ones(edges));
  for (const auto& pair : conflicts_)
    file_->print("{} {}\n", pair.first == pair.second ? "forbidden L 0" : "conflict L 1",
                 ones(edges_of(pair)));
  if (!premises_.required.empty())
    file_->print("required G {} {}\n", premises_.required.size(), ones(premises_.required));
  const Source rows = packed_rows(rank_rows_);
  check::Input input(rows);
  for (const std::uint32_t row : rank_numbers_) {
    const Index rank = input.count();
    std::vector<Index> members(input.count());
    for (Index last = 0; Index & edge : members) edge = last += input.count();
    if (row != unused) file_->print("forest L {} {}\n", rank, ones(members));
  }
}

void Writer::start_file(OutputFile& file, const Claim& claim, const Fact& last) {
  number_what_is_used(last.name);
  file_ = &file;
  next_ = 0;
  write_model();
  BigInt weight = 0;
  for (const Index edge : claim.tree.value_or(std::vector<Index>())) weight += weights_[edge];
  if (claim.least_weight) {
    file.print("RTP range {} {}\n", fraction(*claim.least_weight), claim.tree ? fraction(weight) : "inf");
  } else {
    file.write("RTP infeas\n");
  }
  file.write(claim.tree ? fmt::format("SOL 1\ntree {}\n", ones(*claim.tree)) : "SOL 0\n");
  file.print("DER {}\n", constraint_count_ - row_count_ + 1);
}

void Writer::end_file(const Claim& claim, const Fact& last) {
  file_->print("claim G {} {{ lin 1 {} {} }} -1\n",
               claim.least_weight ? fraction(*claim.least_weight) + " OBJ" : "1 0", number(last.name),
               fraction(is_reversed(last.name) ? 1 : -1));
}

}  // namespace stabletree::vipr
