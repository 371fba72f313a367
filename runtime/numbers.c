/* Numbers to text and back. */
#include <float.h>
#include <math.h>
#include <stdio.h>

#include "internal.h"

static String narrow_text(const char *text) { return string_at(text, strlen(text), NARROW); }

static String format_int(int64_t number, char text[NUMBER_TEXT_SIZE]) {
  char *end = text + NUMBER_TEXT_SIZE / 2, *start = end;
  uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number;
  do *--start = (char)('0' + rest % 10);
  while (rest /= 10);
  if (number < 0) *--start = '-';
  return string_at(start, (size_t)(end - start), NARROW);
}

/* Writes a positive number as "d.ddde+dd", with the fewest digits that read back as it, and maybe zeros. */
static void shortest_digits(double number, char text[NUMBER_TEXT_SIZE]) {
  int exponent;
  /* Any decimal of 15 digits survives being a normal double, so a shorter one shows up with zeros. */
  for (int decimals = number < DBL_MIN ? 0 : DBL_DIG - 1; decimals <= 16; decimals++) {
    snprintf(text, NUMBER_TEXT_SIZE, "%#.*e", decimals, number);
    if (strtod(text, NULL) == number) return;
    /* Doubles lie twice as far apart above a power of two, so there the next decimal up may do. */
    if (frexp(number, &exponent) == 0.5 && decimals && text[decimals + 1]++ < '9') {
      if (strtod(text, NULL) == number) return;
    }
  }
}

/* As Python's repr. */
static String format_float(double number, char text[NUMBER_TEXT_SIZE]) {
  if (!isfinite(number)) return narrow_text(isnan(number) ? "nan" : number < 0 ? "-inf" : "inf");
  if (number == 0) return narrow_text(signbit(number) ? "-0.0" : "0.0");
  if (fabs(number) < 1e15 && number == (double)(int64_t)number) {
    String whole = format_int((int64_t)number, text);
    memcpy(text + NUMBER_TEXT_SIZE / 2, ".0", 2);
    return string_at(whole.data, length_of(whole) + 2, NARROW);
  }
  char scientific[NUMBER_TEXT_SIZE], *digits = scientific + 1, *end = text;
  shortest_digits(fabs(number), scientific);
  digits[0] = scientific[0]; /* over the point */
  int count = (int)(strchr(digits, 'e') - digits), exponent = atoi(digits + count + 1);
  while (digits[count - 1] == '0') count--;

  if (number < 0) *end++ = '-';
  if (exponent < -4 || exponent >= 16) {
    *end++ = digits[0];
    if (count > 1) *end++ = '.';
    snprintf(end, NUMBER_TEXT_SIZE - 3, "%.*se%+03d", count - 1, digits + 1, exponent);
    return narrow_text(text);
  }
  /* From the units or above, down to the tenths or below. */
  for (int power = exponent > 0 ? exponent : 0; power >= -1 || exponent - power < count; power--) {
    *end++ = power <= exponent && exponent - power < count ? digits[exponent - power] : '0';
    if (power == 0) *end++ = '.';
  }
  return string_at(text, (size_t)(end - text), NARROW);
}

String brick_int_text(int64_t number, Place place) {
  char text[NUMBER_TEXT_SIZE];
  return brick_copy_text(format_int(number, text), place);
}

String brick_float_text(double number, Place place) {
  char text[NUMBER_TEXT_SIZE];
  return brick_copy_text(format_float(number, text), place);
}

String brick_fixed(double number, int64_t digits, Place place) {
  char text[DBL_MAX_10_EXP + 1200]; /* the prelude allows 1,100 digits */
  snprintf(text, sizeof text, "%.*f", (int)digits, number);
  return brick_copy_text(narrow_text(isnan(number) ? "nan" : text), place);
}

double brick_to_float(String text, Place place) {
  char *bytes = to_utf8(text, place);
  double number = strtod(bytes, NULL);
  free(bytes);
  return number;
}
