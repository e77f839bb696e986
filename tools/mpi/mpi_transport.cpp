#include "tools/mpi/mpi_transport.hpp"

#include <mpi.h>

#include <chrono>
#include <climits>
#include <cstdlib>
#include <stdexcept>
#include <thread>

#include "tools/program/options/command.hpp"
#include "tools/program/words/console.hpp"

namespace stabletree::cli {
namespace {

// MPI's own waits spin, which would take the core from a rank that shares it. Most waits here are short, so
// they spin at first, and then nap.
constexpr std::chrono::microseconds spinning_time{300};
constexpr std::chrono::microseconds nap{50};

template <class Done>
void wait_until(const Done& done) {
  const auto start = std::chrono::steady_clock::now();
  while (!done()) {
    if (std::chrono::steady_clock::now() - start > spinning_time) std::this_thread::sleep_for(nap);
  }
}

}  // namespace

// A failed MPI call ends the job by itself, so no return code is looked at.
MpiTransport::MpiTransport() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  if (provided < MPI_THREAD_SERIALIZED) {
    print_log("stabletree-mpi: this MPI library lacks MPI_THREAD_SERIALIZED\n");
    abort(exit_error);
  }
  int count = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &count);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  inboxes_.resize(count);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &local_ranks_);
  MPI_Comm_free(&machine);
}

MpiTransport::~MpiTransport() { MPI_Finalize(); }

void MpiTransport::abort(int code) {
  MPI_Abort(MPI_COMM_WORLD, code);
  std::_Exit(code);
}

// It receives while it waits, so two ranks that send to each other both finish.
void MpiTransport::send(int to, std::string message) {
  if (message.size() > INT_MAX) throw std::length_error("a message between ranks is too long");
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Isend(message.data(), static_cast<int>(message.size()), MPI_BYTE, to, 0, MPI_COMM_WORLD, &request);
  wait_until([&] {
    collect();
    int sent = 0;
    MPI_Request_get_status(request, &sent, MPI_STATUS_IGNORE);
    return sent != 0;
  });
  MPI_Wait(&request, MPI_STATUS_IGNORE);
}

std::string MpiTransport::receive(int from) {
  std::deque<std::string>& inbox = inboxes_[from];
  wait_until([&] {
    collect();
    return !inbox.empty();
  });
  std::string message = std::move(inbox.front());
  inbox.pop_front();
  --waiting_;
  return message;
}

bool MpiTransport::has_mail() {
  collect();
  return waiting_ > 0;
}

void MpiTransport::collect() {
  for (;;) {
    int found = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &found, &status);
    if (found == 0) return;
    int length = 0;
    MPI_Get_count(&status, MPI_BYTE, &length);
    std::string& message = inboxes_[status.MPI_SOURCE].emplace_back(length, '\0');
    MPI_Recv(message.data(), length, MPI_BYTE, status.MPI_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    ++waiting_;
  }
}

}  // namespace stabletree::cli
