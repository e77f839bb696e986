#include <unistd.h>

#include "core/io/bytes/output_file.hpp"
#include "tests/support/files.hpp"

namespace stabletree::test {
namespace {

/// Permissions do not bind root, so while this lives, root acts as the user nobody.
class OrdinaryUser {
 public:
  OrdinaryUser() { EXPECT_TRUE(self_ != 0 || seteuid(65534) == 0); }
  OrdinaryUser(const OrdinaryUser&) = delete;
  OrdinaryUser& operator=(const OrdinaryUser&) = delete;
  ~OrdinaryUser() { EXPECT_EQ(seteuid(self_), 0); }

 private:
  uid_t self_ = geteuid();
};

void expect_overwritten_at_commit(std::filesystem::perms of_folder) {
  const Scratch scratch;
  std::filesystem::permissions(scratch.write("f", "old"), std::filesystem::perms{0666});
  std::filesystem::permissions(scratch.folder(), of_folder);
  for (const std::string& text : {std::string(200'000, 'x'), std::string("short"), std::string()}) {
    const OrdinaryUser user;
    const std::string before = scratch.read("f");
    OutputFile file(scratch / "f");
    file.write(text);
    EXPECT_EQ(scratch.read("f"), before);
    file.commit();
    EXPECT_EQ(scratch.read("f"), text);
  }
  EXPECT_EQ(scratch.file_count(), 1);
  std::filesystem::permissions(scratch.folder(), std::filesystem::perms::owner_all);
}

TEST(OutputFile, OverwritesAFileInAReadOnlyFolder) {
  expect_overwritten_at_commit(std::filesystem::perms{0555});
}

// As with a mounted file, the draft can be made, and only the rename fails.
TEST(OutputFile, OverwritesAnotherUsersFileInAStickyFolder) {
  if (geteuid() != 0) GTEST_SKIP() << "it takes two users";
  expect_overwritten_at_commit(std::filesystem::perms{01777});
}

}  // namespace
}  // namespace stabletree::test
