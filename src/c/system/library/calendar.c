/* Dates. The time zone is not known, so each field is approximate, within its range. */
#include "ranges.h"
#include "text.h"

#define ANY(min, max) __heddle_approximate(min, max, "dates are not modelled")

struct tm {
  int second, minute, hour, day, month, year, weekday, day_of_year, is_summer;
  long offset;
  const char *zone;
};

/* These are plain objects that all threads share, so the functions that use them can race. */
static struct tm shared_date;
static char shared_text[26];

struct tm *localtime_r(const long *time, struct tm *date) {
  (void)*(const volatile long *)time;
  date->second = ANY(0, 60);
  date->minute = ANY(0, 59);
  date->hour = ANY(0, 23);
  date->day = ANY(1, 31);
  date->month = ANY(0, 11);
  date->year = ANY(INT_MIN, INT_MAX);
  date->weekday = ANY(0, 6);
  date->day_of_year = ANY(0, 365);
  date->is_summer = ANY(0, 1);
  date->offset = ANY(-90000, 90000);
  date->zone = __heddle_system_text();
  return date;
}

struct tm *gmtime_r(const long *time, struct tm *date) {
  return localtime_r(time, date);
}

struct tm *localtime(const long *time) {
  return localtime_r(time, &shared_date);
}

struct tm *gmtime(const long *time) {
  return localtime_r(time, &shared_date);
}

long mktime(struct tm *date) {
  long time = ANY(LONG_MIN, LONG_MAX);
  localtime_r(&time, date);
  return time;
}

long timegm(struct tm *date) {
  return mktime(date);
}

void tzset(void) {}

static void read_date(const struct tm *date) {
  int fields[9];
  __heddle_copy(fields, date, sizeof fields);
}

char *asctime_r(const struct tm *date, char *text) {
  read_date(date);
  __heddle_copy(text, __heddle_system_text(), 24);
  text[24] = '\n';
  text[25] = 0;
  return text;
}

char *asctime(const struct tm *date) {
  return asctime_r(date, shared_text);
}

char *ctime_r(const long *time, char *text) {
  struct tm date;
  return asctime_r(localtime_r(time, &date), text);
}

char *ctime(const long *time) {
  return asctime(localtime(time));
}

/* It is taken to use the whole buffer, so that no address depends on the length. */
size_t strftime(char *text, size_t room, const char *format, const struct tm *date) {
  strlen(format);
  read_date(date);
  if (!room) return 0;
  __heddle_copy(text, __heddle_system_text(), room - 1);
  text[room - 1] = 0;
  size_t length = ANY(0, INT_MAX);
  return length % room;
}
