// The one rule for who gets the next job.
//
// A technique that has had less than the share that it claims goes first. Otherwise the job goes to the one
// that has lately closed most of the gap for each unit of its work. A bound that is behind another closes
// nothing, so its gain counts only as far as it would lead with as much work. If that technique has no job,
// the next one in this order is asked, so whichever can use any number of cores fills the rest.
#pragma once

#include <memory>
#include <vector>

#include "parallel/coordinator/technique.hpp"

namespace stabletree {

class Schedule {
 public:
  struct Booking {
    std::size_t place;
    Work length;
    bool owed;
  };

  struct Choice {
    Job job;
    Technique& technique;
    Booking booking;
    bool first;  ///< Whether it is the technique's first job.
  };

  /// Without a search, a lighter tree closes the gap as a higher bound does.
  explicit Schedule(bool searching = true) : searching_(searching) {}

  /// Of techniques that tie, the one that was added first goes first.
  void add(std::unique_ptr<Technique> technique) { entries_.push_back({std::move(technique)}); }

  /// Asks the techniques in order, or `only` that one if it is set.
  std::optional<Choice> next(std::size_t cores, const Technique* only);

  /// Follows the commit of a job that was chosen.
  void record(Booking booking, Work spent, Cost saving);

  bool pending() const;
  void finish();

 private:
  struct Entry {
    std::unique_ptr<Technique> technique;
    double gain = 0;     // that it may expect of doubling its work
    double share = 0;    // that it claims now
    double credit = 0;   // the work that its claims have earned it, less what it has had by them
    Work booked = 0;     // the lengths of its jobs under way
    double overrun = 0;  // by how much its jobs have lately passed the length that they were asked for
    bool wide = false;   // whether its last job was helped with its loops
    bool begun = false;
  };

  void rank();

  bool searching_;
  std::vector<Entry> entries_;
  std::vector<std::tuple<bool, double, double, std::size_t>> order_;
};

}  // namespace stabletree
