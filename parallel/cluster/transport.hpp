#pragma once

#include <string>

namespace stabletree {

/// Messages between the processes of one job, which are numbered from 0. Those from one rank to another
/// arrive in order. Any thread may call, but never two at once.
class Transport {
 public:
  virtual ~Transport() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;

  /// Two ranks may send to each other at once.
  virtual void send(int to, std::string message) = 0;

  /// Waits for the next message from that rank.
  virtual std::string receive(int from) = 0;

  /// Whether a message from any rank is waiting. Cheap enough to ask at every node.
  virtual bool has_mail() = 0;
};

}  // namespace stabletree
