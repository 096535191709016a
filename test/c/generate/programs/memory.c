// Pointers, structures, unions and initialisers.
#include <assert.h>
#include <stddef.h>
#include <stdint.h>

int one = 1;

typedef struct { int x, y; } Point;
static Point swap(Point p) { int x = p.x; p.x = p.y; p.y = x; return p; }
static Point (*swapper)(Point) = swap;
struct Boxed { char text[5]; };
static struct Boxed boxed(void) { return (struct Boxed){"abcd"}; }

static void by_value(void) {
  Point p = {one, 2}, q = swap(p), r;
  assert(p.x == 1 && q.x == 2 && swapper(swap(p)).y == 2 && boxed().text[one] == 'b');
  r = p = q; q.x = 0;
  assert(r.x == 2 && p.x == 2);
  p = (Point){p.y, p.x}; assert(p.x == 1 && p.y == 2);
  p = one ? swap(p) : q; assert(p.x == 2 && (q = p).y == 1 && (one++, q).x == 2);
  p = ({ Point t = {--one, 7}; t; }); assert(p.x == 1 && p.y == 7);
  Point both[2] = {p, swap(p)}; assert(both[1].x == 7);
}

union Word { uint32_t whole; uint8_t bytes[4]; struct { uint16_t low, high; }; };
typedef union { int *number; const char *text; } Either __attribute__((transparent_union));
static int first_number(Either e) { return *e.number; }

static void unions(void) {
  union Word w = {0x01020304};
  assert(w.bytes[0] == 4 && w.high == 0x0102 && *(char *)&w == 4);
  w.bytes[3 * one] = 9; assert(w.whole == 0x09020304);
  assert(((union Word)(uint32_t)one).low == 1 && first_number(&one) == 1);
}

struct Node { struct Node *next; int value; } ring = {&ring, 4};
int numbers[5] = {[1 ... 2] = 7, 9}, *third = &numbers[3], *before = numbers + 4 - 1;
uintptr_t as_number = (uintptr_t)&ring.value + 1;
long apart = &numbers[4] - numbers;
const char *const names[] = {"one", &"two"[1], 0}, *const name = "x";
struct Message { int length; short data[]; } message = {3, {5, 6, 0}};
struct Label { char kind; char text[]; } label = {1, "abc"};
Point *origin = &(Point){.y = 3};
_Thread_local int own = 6;
_Alignas(64) char aligned;

#pragma pack(push, 2)
struct Packed { char c; long long l; } packed = {1, 2};
#pragma pack(pop)

typedef enum Colour Colour;
enum Colour { RED, GREEN };
struct Widest { char c; __float128 unused; } widest = {GREEN};

static void statics(void) {
  assert(sizeof widest == 32 && _Alignof(struct Widest) == 16 && (Colour)widest.c == GREEN);
  assert(sizeof packed == 10 && offsetof(struct Packed, l) == 2 && packed.l == 2);
  assert(ring.next->next == &ring && *third == 9 && before == third && numbers[2] == 7 && apart == 4);
  assert(*(int *)(as_number - 1) == 4 && names[1][0] == 'w' && !names[2] && *name == 'x');
  assert(message.data[one] == 6 && message.data[2] == 0 && label.text[3] == 0 && origin->y == 3);
  assert(own++ == 6 && own == 7 && (uintptr_t)&aligned % 64 == 0 && __alignof__(aligned) == 64);
  assert(L"ab"[one] == 'b' && sizeof L"ab" == 12 && "\377"[0] == -1 && __func__[0] == 's');
}

static void pointers(void) {
  int a[2][3] = {{1, 2, 3}, {4, 5}}, *p = a[0], x = 0;
  a[one][one + 1] += 4; assert(a[1][2] == 4 && one[a[0]] == 2);
  while (p < a[0] + 3) *p++ = one;
  assert(p - a[0] == 3 && a[0] - p == -3 && p[-1] == 1 && *(p -= 2) == 1);
  *(int *)(((uintptr_t)&x | one) & ~(uintptr_t)1) = 3; assert(x == 3);
  int *member = &ring.value;
  assert((struct Node *)((char *)member - offsetof(struct Node, value)) == &ring);
  assert(offsetof(struct Message, data[one]) == 6 && (char *)&x < (char *)-1);
  struct { char c; int rest[3]; char text[4]; } partial = {.rest[1] = one, .text = "a"};
  assert(!partial.c && !partial.rest[0] && partial.rest[1] && !partial.rest[2] && !partial.text[3]);
  int *literal = (int[]){one, 2}; literal[0]++; assert(literal[0] == 2 && (int){one} == 1);
}

static int trace(int rows, int columns, int grid[rows][columns]) {
  int sum = 0;
  for (int i = 0; i < rows; i++) sum += grid[i][i];
  return sum + sizeof *grid;
}

static void variable_lengths(void) {
  int n = 2 * one, grid[n][n + 1], (*row)[n + 1] = grid;
  typedef char Line[n++];
  Line lines[3];
  assert(sizeof grid == 24 && sizeof grid[0] == 12 && sizeof lines == 6 && n == 3);
  grid[0][0] = 1; (++row)[0][1] = 5;
  assert(row - grid == 1 && trace(2, 3, grid) == 18 && sizeof(int[n][2]) == 24);
  assert(((int (*)[n])grid)[1][1] == 5);
  for (int i = 1; i < 4; i++) { int fixed[1] = {i}, v[i]; v[i - 1] = fixed[0]; if (i == 2) continue; }
  char *kept[2];
  for (int i = 0; i < 2; i++) { char c[1] = {i}; kept[i] = __builtin_alloca(1); *kept[i] = *c; }
  assert(*kept[0] == 0 && *kept[1] == 1);
}

int main(void) { by_value(); unions(); statics(); pointers(); variable_lengths(); }
