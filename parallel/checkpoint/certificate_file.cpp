#include "parallel/checkpoint/certificate_file.hpp"

#include "core/certificate/write/frame.hpp"

namespace stabletree {

CertificateFile::CertificateFile(const Options& options, const Instance& instance, const Scale& scale,
                                 std::optional<ProofMark> resumed)
    : last_step_(resumed ? resumed->last_step : 0), file_(options.certificate) {
  if (!options.checkpoint.empty()) {
    records_.emplace(options.checkpoint.string() + ".proof",
                     resumed ? GrowingFile::Mark{resumed->bytes, resumed->checksum} : GrowingFile::Mark{});
  }
  if (!resumed) write(certificate_header(instance, scale, {options, instance.edges.size()}));
}

void CertificateFile::write(std::string_view record) {
  const std::scoped_lock lock(mutex_);
  records_ ? records_->write(record) : file_.write(record);
}

ProofMark CertificateFile::mark(Cost bound) {
  const std::scoped_lock lock(mutex_);
  const auto [bytes, checksum] = records_.value().sync();
  return {bytes, checksum, last_step_, bound};
}

void CertificateFile::close(const Result& result, Cost bound) {
  if (records_) records_->read(records_->sync().bytes, [&](std::string_view piece) { file_.write(piece); });
  file_.write(certificate_claim(result, bound));
  file_.commit();
}

}  // namespace stabletree
