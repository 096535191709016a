#define _GNU_SOURCE
#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void copying(void) {
  char b[12] = "...........";
  assert(stpcpy(b, "a:") == b + 2 && strncat(b, "bcd", 2) == b && !memcmp(b, "a:bc\0.", 6));
  assert(strlen(strcat(b, "d")) == 5 && strnlen(b, 3) == 3 && strnlen(b, 9) == 5);
  assert(stpncpy(b, "x", 3) == b + 1 && !memcmp(b, "x\0\0cd", 6));
  assert(!memcmp(strncpy(b, "wxyz", 2), "wx\0c", 4));
  assert(memccpy(b, "ab:c", ':', 4) == b + 3 && !memccpy(b, "abc", ':', 3));
  assert(!memcmp(memmove(b + 1, b, 3), "abc", 3) && mempcpy(b, "z", 1) == b + 1);
  assert(!memcmp(memset(b, 0x141, 2), "AAb", 3));
  char *whole = strdup("copy"), *part = strndup(whole, 2);
  assert(!strcmp(whole, "copy") && !strcmp(part, "co"));
  free(whole);
  free(part);
}

static void comparing(void) {
  assert(strcmp("a", "c") < 0 && strcmp("ab", "a") > 0 && strcmp("\xff", "a") > 0);
  assert(!strncmp("abc", "abd", 2) && !strcasecmp("aB", "Ab") && strncasecmp("a", "B", 1) < 0);
  assert(memcmp("a\0b", "a\0c", 3) < 0);
}

static void searching(void) {
  const char *t = "one, two, one";
  assert(strchr(t, ',') == t + 3 && strchr(t, 0) == t + 13 && !strchr(t, 'x'));
  assert(strrchr(t, 'o') == t + 10 && !memchr(t, 't', 5) && memchr(t, 't', 6) == t + 5);
  assert(strstr(t, "two") == t + 5 && strstr(t, "") == t && !strstr(t, "ones"));
  assert(strcasestr(t, "TWO") == t + 5 && memmem(t, 13, ", o", 3) == t + 8);
  assert(strspn(t, "eno") == 3 && strcspn(t, "w") == 6 && strpbrk(t, "wt") == t + 5);
}

static void splitting(void) {
  char words[] = " a  b ", fields[] = "a,,b", *rest = fields;
  assert(strtok(words, " ") == words + 1 && strtok(0, " ") == words + 4 && !strtok(0, " "));
  assert(!strcmp(strsep(&rest, ","), "a") && !*strsep(&rest, ",") && strsep(&rest, ",") && !rest);
}

int main(void) {
  copying();
  comparing();
  searching();
  splitting();
  assert(isalpha('q') && !isalpha('1') && isspace('\v') && ispunct('_') && !isprint(127));
  assert(isxdigit('F') && !isxdigit('g') && !isdigit(-1));
  assert(toupper('a') == 'A' && tolower('Z') == 'z' && tolower('[') == '[');
}
