#include "core/certificate/write/frame.hpp"

#include <fmt/format.h>

#include "core/certificate/write/encoding.hpp"
#include "core/io/instance/fingerprint.hpp"

namespace stabletree {

std::string certificate_header(const Instance& instance, const Scale& scale,
                               const Restrictions& restrictions) {
  std::string header = "stabletree certificate 3\n";
  put(header, fingerprint(instance));
  const auto tiers = scale.tiers();
  put(header, tiers.size());
  for (const auto& [base, step, largest_digit] : tiers) {
    for (const std::string& number : {base, step}) {
      put(header, number.size());
      header += number;
    }
    put(header, largest_digit);
  }
  put(header, scale.unit());
  if (restrictions == Restrictions()) return header;
  header += 'F';
  put_ascending(header, restrictions.required);
  put_ascending(header, restrictions.forbidden);
  const std::string cutoff = restrictions.cutoff ? fmt::format("{}", *restrictions.cutoff) : "";
  put(header, cutoff.size());
  return header + cutoff;
}

std::string certificate_claim(const Result& result, Cost bound) {
  std::string record = "E";
  put(record, static_cast<unsigned>(result.status));
  if (result.status == Status::infeasible) return record;
  put(record, bound);
  put(record, result.tree ? 1 : 0);
  if (result.tree) {
    for (const std::uint32_t edge : *result.tree) put(record, edge);
  }
  return record;
}

}  // namespace stabletree
