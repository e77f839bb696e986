#include "core/io/text/digits.hpp"

#include <gtest/gtest.h>

#include <string>

namespace stabletree {
namespace {

TEST(LeadingDigits, EndsAtEveryByteThatIsNoDigit) {
  const std::string digits = "90817263";
  for (unsigned length = 0; length < digits_read; ++length) {
    for (int byte = 0; byte < 256; ++byte) {
      if (byte >= '0' && byte <= '9') continue;
      const std::string text = digits.substr(0, length) + static_cast<char>(byte) + digits;
      const Digits found = leading_digits(text.data());
      ASSERT_EQ(found.length, length) << byte;
      ASSERT_EQ(found.value, std::stoul("0" + digits.substr(0, length))) << byte;
    }
  }
}

TEST(LeadingDigits, CutsALongNumberOff) {
  EXPECT_EQ(leading_digits("9999999999").value, 99'999'999U);
  EXPECT_EQ(leading_digits("0000000012").length, digits_read);
}

}  // namespace
}  // namespace stabletree
