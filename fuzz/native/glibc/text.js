// Calls that read and write text.

const quoted = (texts) => texts.split("|").map((text) => `"${text}"`);

const strings = {
  lists: {
    text: quoted("|a|ab|abc|Abc|aB,c;;d|,|;,|cab|abab|\\377a| |b"),
    letter: ["0", "'a'", "'b'", "','", "'a' + 256", "-1"],
    count: ["0", "1", "2", "3", "5", "8"],
  },
  declarations: `static char b[48], *rest;
#define AFTER(call) { AT(call, b); BYTES(b, 12); b[24] = 0; }`,
  steps: [
    "AFTER(«strcpy|stpcpy|strcat»(b, $text))",
    "AFTER(«strncpy|stpncpy|strncat»(b + «0|2», $text, $count))",
    'AFTER(«memcpy|mempcpy»(b + $count, "xy\\0z,a;b", $count))',
    "AFTER(memmove(b + $count, b + $count, $count))",
    "AFTER(memset(b + $count, $letter, $count))",
    'AFTER(memccpy(b, "ab,\\0cdefg", $letter, $count))',
    "«bzero|explicit_bzero»(b + $count, $count); bcopy(b, b + 1, $count); BYTES(b, 12);",
    "CALL(«strcmp|strcasecmp|strcoll»(«b|$text», $text));",
    "CALL(«strncmp|strncasecmp»(«b|$text», $text, $count));",
    "CALL(memcmp(b, b + $count, $count)); SEE(!bcmp(b, b + 1, $count));",
    "CALL(«strlen(b)|strnlen(b, $count)|«strspn|strcspn»(b, $text)»);",
    "AT(«strchr|strrchr|strchrnul|index|rindex»(b, $letter), b);",
    "AT(«memchr|memrchr»(b, $letter, $count), b);",
    "AT(«strstr|strcasestr|strpbrk»(b, $text), b);",
    'AT(memmem(b, $count, "abab\\0a,b", «0|1|2|5»), b);',
    "AFTER(strtok(b, $text)) AFTER(strtok(0, $text)) AFTER(strtok(0, $text))",
    "AFTER(strtok_r(b, $text, &rest)) AFTER(strtok_r(0, $text, &rest)) AT(rest, b);",
    "rest = b; AFTER(strsep(&rest, $text)) AFTER(strsep(&rest, $text)) AT(rest, b);",
    "char *copy = «strdup(b)|strndup(b, $count)»; TEXT(copy); free(copy);",
    "CALL(strxfrm(b, $text, 9)); TEXT(b); SEE(strxfrm(0, $text, 0));",
    'TEXT(basename("«a/b|/|a/||b»"));',
    "see(*strerror(«0|EINVAL|-1|999»));",
  ],
};

const DIGITS = `|0|1|7|08|010|0x|0x1f|0X1G|0b1|12ab|zz|2147483647|2147483648|4294967295|4294967296|\
9223372036854775807|9223372036854775808|18446744073709551615|18446744073709551616|1 2|3,4`;

const numbers = {
  lists: {
    integer: [`«""|""|" "|"\\t\\n"» «""|""|"-"|"+"|"--"|"- "» $digits`],
    digits: quoted(DIGITS),
    real: [`«""|" "|"-"|"+"» $decimal`],
    decimal: quoted(
      "|0|1|.|.5|5.|0.1|12.75e2|1e|1e+|1e-3x|1e22|1e23|1e400|1e-400|123456789012345678|e5|3.4e38|1e39",
    ),
    into: ["d", "i", "u", "x", "o", "2d", "1i", "3x", "hd", "hhd", "ld", "lld", "llu", "zu"],
  },
  declarations: "static char *end; static long long n[3];",
  steps: [
    "const char *t = $integer; end = 0; CALL(strto«l|ul|ll|ull|imax|umax»(t, &end, «0|0|10|10|16|8|2|36|1|37|-1»)); AT(end, t);",
    'SEE(ato«i|l|ll»(«""|" "|"-"|"+"» "«|0|12|007|3x|2147483647»"));',
    "const char *t = $real; errno = 77; REAL(«strtod|strtof»(t, &end)); see(errno); AT(end, t);",
    "REAL(atof($real));",
    'n[0] = n[1] = n[2] = 0; SEE(sscanf(«""|" "|"-"|"+"» "«|0|12|08|0x1f|7,8|1 2|123456|a|5%|-»", "%$into«| |,|%%»%«$into|*d|n»%n", n, n + 1, n + 2)); see(n[0]); see(n[1]); see(n[2]);',
    'char a[16] = "", b[16] = ""; SEE(sscanf("«|ab cd| x|a,b|abc]-|  »", "«%s %s|%2s%s|%c%c| %c %2c|%[a-b]%s|%[^,],%s|%*s%s|a%s|%[]a-c]%c|%3c»", a, b)); BYTES(a, 6); BYTES(b, 6);',
  ],
};

const formats = {
  lists: {
    flags: ["««|-|+| |#|0»«|||-|+|#|0»»"],
    width: ["", "", "1", "5", "12"],
    precision: ["", "", ".", ".0", ".1", ".4"],
    int: ["0", "1", "-1", "42", "255", "-300", "70000", "INT_MAX", "INT_MIN"],
    room: ["0", "1", "2", "5", "64", "64", "64"],
  },
  length: 25,
  declarations: `static char b[64];
#define PRINT(room, ...) { memset(b, '?', 63); CALL(snprintf(b, room, __VA_ARGS__)); BYTES(b, 24); }`,
  steps: [
    'PRINT($room, "<%$flags$width$precision«||h|hh»«d|i|u|x|X|o»>", $int)',
    'PRINT($room, "%$flags$width$precision«l|z|t»«d|u|x»", (long) «$int|LONG_MIN|LONG_MAX»)',
    'PRINT($room, "%$flags$width$precision«ll|j»«d|u|x|o»", (long long) «$int|LLONG_MIN|LLONG_MAX»)',
    'PRINT($room, "%«|-|0»*.*«d|x»", «0|4|-4», «0|3|-1», $int)',
    'PRINT($room, "%«|-»$width$precision""s%%", «""|"a"|"hello"|(char *) 0»)',
    'PRINT($room, "%«|-»$width""c.", «0|65|321|-1»)',
    'PRINT($room, "%«|-»$width""p", (void *) «0|1|0xabc»)',
    'CALL(snprintf(0, 0, "%$width$precision«f|g|e»", «0.0|1.5|-1e10»));',
    'CALL(sprintf(b, "%s=%d", "«|key»", $int)); TEXT(b);',
    'char *made; CALL(asprintf(&made, "%$width""d", $int)); TEXT(made); free(made);',
  ],
};

const options = {
  lists: {
    word: quoted(
      "-a|-b|-ab|-bx|-c|-cy|-z|-|--|x|y|--all|--al|--a|--bits|--bits=3|--cut|--cut=|--all=1|--none|-:|-az",
    ),
    short: ['"«||+|-»«|:»ab:c::"'],
  },
  length: 6,
  declarations: `static int flag;
static const struct option longs[] = {
  { "all", 0, 0, 'a' }, { "also", 0, &flag, 9 }, { "bits", 1, 0, 'b' }, { "cut", 2, 0, 'c' }, { 0 },
};`,
  start: "opterr = 0;",
  steps: [
    `char *v[] = { "p", $word, $word, $word, $word, $word, 0 };
     int count = «1|2|3|4|6|6», at = -1;
     v[count] = 0;
     optind = 0;
     while (SEE(«getopt(count, v, $short)|getopt_long(count, v, $short, longs, &at)») != -1) {
       if (result == '?' || result == ':') see(optopt);
       see(optind); TEXT(optarg); see(at); see(flag);
     }
     see(optind);
     for (int k = 0; k < count; k++) TEXT(v[k]);`,
  ],
};

export const TEXT = { strings, numbers, formats, options };
