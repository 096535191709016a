/*
 * The lists of BSD. In each macro `link` names the member that chains the elements. The members
 * have their usual names, since programs reach for them.
 */
#pragma once

/* Stores `element` in `place`, and what was there in `next`. */
#define __QUEUE_LINK(place, element, next) ((next) = (place), (place) = (element))

/* Takes `element` out of the chain that starts at `first`, and leaves `__place` where it was. */
#define __QUEUE_UNLINK(first, element, next) \
  __typeof__(&(first)) __place = &(first); \
  while (*__place != (element)) __place = &(*__place)->next; \
  *__place = (*__place)->next

/* Singly linked lists. */
#define SLIST_HEAD(name, type) struct name { struct type *slh_first; }
#define SLIST_HEAD_INITIALIZER(head) { 0 }
#define SLIST_ENTRY(type) struct { struct type *sle_next; }
#define SLIST_FIRST(head) ((head)->slh_first)
#define SLIST_NEXT(element, link) ((element)->link.sle_next)
#define SLIST_EMPTY(head) (!(head)->slh_first)
#define SLIST_FOREACH(each, head, link) \
  for ((each) = (head)->slh_first; (each); (each) = (each)->link.sle_next)
#define SLIST_INIT(head) ((void) ((head)->slh_first = 0))
#define SLIST_INSERT_HEAD(head, element, link) \
  ((void) __QUEUE_LINK((head)->slh_first, element, (element)->link.sle_next))
#define SLIST_INSERT_AFTER(old, element, link) \
  ((void) __QUEUE_LINK((old)->link.sle_next, element, (element)->link.sle_next))
#define SLIST_REMOVE_HEAD(head, link) \
  ((void) ((head)->slh_first = (head)->slh_first->link.sle_next))
#define SLIST_REMOVE(head, element, type, link) \
  do { __QUEUE_UNLINK((head)->slh_first, element, link.sle_next); } while (0)

/* Doubly linked lists. `le_prev` is the address of the pointer that leads to the element. */
#define LIST_HEAD(name, type) struct name { struct type *lh_first; }
#define LIST_HEAD_INITIALIZER(head) { 0 }
#define LIST_ENTRY(type) struct { struct type *le_next, **le_prev; }
#define LIST_FIRST(head) ((head)->lh_first)
#define LIST_NEXT(element, link) ((element)->link.le_next)
#define LIST_EMPTY(head) (!(head)->lh_first)
#define LIST_FOREACH(each, head, link) \
  for ((each) = (head)->lh_first; (each); (each) = (each)->link.le_next)
#define LIST_INIT(head) ((void) ((head)->lh_first = 0))
#define __LIST_INSERT(place, element, link) do { \
  __typeof__(place) __place = (place); \
  if (((element)->link.le_next = *__place)) (*__place)->link.le_prev = &(element)->link.le_next; \
  *__place = (element); \
  (element)->link.le_prev = __place; \
} while (0)
#define LIST_INSERT_HEAD(head, element, link) __LIST_INSERT(&(head)->lh_first, element, link)
#define LIST_INSERT_AFTER(old, element, link) __LIST_INSERT(&(old)->link.le_next, element, link)
#define LIST_INSERT_BEFORE(old, element, link) __LIST_INSERT((old)->link.le_prev, element, link)
#define LIST_REMOVE(element, link) do { \
  if ((element)->link.le_next) (element)->link.le_next->link.le_prev = (element)->link.le_prev; \
  *(element)->link.le_prev = (element)->link.le_next; \
} while (0)

/* Singly linked queues. `stqh_last` is the address of the null pointer at the end. */
#define STAILQ_HEAD(name, type) struct name { struct type *stqh_first, **stqh_last; }
#define STAILQ_HEAD_INITIALIZER(head) { 0, &(head).stqh_first }
#define STAILQ_ENTRY(type) struct { struct type *stqe_next; }
#define STAILQ_FIRST(head) ((head)->stqh_first)
#define STAILQ_NEXT(element, link) ((element)->link.stqe_next)
#define STAILQ_EMPTY(head) (!(head)->stqh_first)
#define STAILQ_FOREACH(each, head, link) \
  for ((each) = (head)->stqh_first; (each); (each) = (each)->link.stqe_next)
#define STAILQ_INIT(head) ((void) ((head)->stqh_first = 0, (head)->stqh_last = &(head)->stqh_first))
#define __STAILQ_INSERT(head, place, element, link) do { \
  if (!((element)->link.stqe_next = (place))) (head)->stqh_last = &(element)->link.stqe_next; \
  (place) = (element); \
} while (0)
#define STAILQ_INSERT_HEAD(head, element, link) \
  __STAILQ_INSERT(head, (head)->stqh_first, element, link)
#define STAILQ_INSERT_AFTER(head, old, element, link) \
  __STAILQ_INSERT(head, (old)->link.stqe_next, element, link)
#define STAILQ_INSERT_TAIL(head, element, link) do { \
  (element)->link.stqe_next = 0; \
  *(head)->stqh_last = (element); \
  (head)->stqh_last = &(element)->link.stqe_next; \
} while (0)
#define STAILQ_REMOVE_HEAD(head, link) do { \
  (head)->stqh_first = (head)->stqh_first->link.stqe_next; \
  if (!(head)->stqh_first) (head)->stqh_last = &(head)->stqh_first; \
} while (0)
#define STAILQ_REMOVE(head, element, type, link) do { \
  __QUEUE_UNLINK((head)->stqh_first, element, link.stqe_next); \
  if (!*__place) (head)->stqh_last = __place; \
} while (0)
#define STAILQ_CONCAT(head, other) do { \
  if (STAILQ_EMPTY(other)) break; \
  *(head)->stqh_last = (other)->stqh_first; \
  (head)->stqh_last = (other)->stqh_last; \
  STAILQ_INIT(other); \
} while (0)

/* The same under other names. */
#define SIMPLEQ_HEAD(name, type) struct name { struct type *sqh_first, **sqh_last; }
#define SIMPLEQ_HEAD_INITIALIZER(head) { 0, &(head).sqh_first }
#define SIMPLEQ_ENTRY(type) struct { struct type *sqe_next; }
#define SIMPLEQ_FIRST(head) ((head)->sqh_first)
#define SIMPLEQ_NEXT(element, link) ((element)->link.sqe_next)
#define SIMPLEQ_EMPTY(head) (!(head)->sqh_first)
#define SIMPLEQ_FOREACH(each, head, link) \
  for ((each) = (head)->sqh_first; (each); (each) = (each)->link.sqe_next)
#define SIMPLEQ_INIT(head) ((void) ((head)->sqh_first = 0, (head)->sqh_last = &(head)->sqh_first))
#define __SIMPLEQ_INSERT(head, place, element, link) do { \
  if (!((element)->link.sqe_next = (place))) (head)->sqh_last = &(element)->link.sqe_next; \
  (place) = (element); \
} while (0)
#define SIMPLEQ_INSERT_HEAD(head, element, link) \
  __SIMPLEQ_INSERT(head, (head)->sqh_first, element, link)
#define SIMPLEQ_INSERT_AFTER(head, old, element, link) \
  __SIMPLEQ_INSERT(head, (old)->link.sqe_next, element, link)
#define SIMPLEQ_INSERT_TAIL(head, element, link) do { \
  (element)->link.sqe_next = 0; \
  *(head)->sqh_last = (element); \
  (head)->sqh_last = &(element)->link.sqe_next; \
} while (0)
#define SIMPLEQ_REMOVE_HEAD(head, link) do { \
  (head)->sqh_first = (head)->sqh_first->link.sqe_next; \
  if (!(head)->sqh_first) (head)->sqh_last = &(head)->sqh_first; \
} while (0)
#define SIMPLEQ_REMOVE(head, element, type, link) do { \
  __QUEUE_UNLINK((head)->sqh_first, element, link.sqe_next); \
  if (!*__place) (head)->sqh_last = __place; \
} while (0)

/* Doubly linked queues. A head has the layout of an entry, so both lead back alike. */
#define TAILQ_HEAD(name, type) struct name { struct type *tqh_first, **tqh_last; }
#define TAILQ_HEAD_INITIALIZER(head) { 0, &(head).tqh_first }
#define TAILQ_ENTRY(type) struct { struct type *tqe_next, **tqe_prev; }
#define TAILQ_FIRST(head) ((head)->tqh_first)
#define TAILQ_NEXT(element, link) ((element)->link.tqe_next)
#define __TAILQ_OWNER(place, name) (*((struct name *) (place))->tqh_last)
#define TAILQ_LAST(head, name) __TAILQ_OWNER((head)->tqh_last, name)
#define TAILQ_PREV(element, name, link) __TAILQ_OWNER((element)->link.tqe_prev, name)
#define TAILQ_EMPTY(head) (!(head)->tqh_first)
#define TAILQ_FOREACH(each, head, link) \
  for ((each) = (head)->tqh_first; (each); (each) = (each)->link.tqe_next)
#define TAILQ_FOREACH_REVERSE(each, head, name, link) \
  for ((each) = TAILQ_LAST(head, name); (each); (each) = TAILQ_PREV(each, name, link))
#define TAILQ_INIT(head) ((void) ((head)->tqh_first = 0, (head)->tqh_last = &(head)->tqh_first))
#define __TAILQ_INSERT(head, place, element, link) do { \
  __typeof__(place) __place = (place); \
  if (((element)->link.tqe_next = *__place)) \
    (*__place)->link.tqe_prev = &(element)->link.tqe_next; \
  else (head)->tqh_last = &(element)->link.tqe_next; \
  *__place = (element); \
  (element)->link.tqe_prev = __place; \
} while (0)
#define TAILQ_INSERT_HEAD(head, element, link) \
  __TAILQ_INSERT(head, &(head)->tqh_first, element, link)
#define TAILQ_INSERT_AFTER(head, old, element, link) \
  __TAILQ_INSERT(head, &(old)->link.tqe_next, element, link)
#define __TAILQ_PRECEDE(back, element, next, link) do { \
  (element)->link.tqe_next = (next); \
  *((element)->link.tqe_prev = (back)) = (element); \
  (back) = &(element)->link.tqe_next; \
} while (0)
#define TAILQ_INSERT_TAIL(head, element, link) __TAILQ_PRECEDE((head)->tqh_last, element, 0, link)
#define TAILQ_INSERT_BEFORE(old, element, link) \
  __TAILQ_PRECEDE((old)->link.tqe_prev, element, old, link)
#define TAILQ_REMOVE(head, element, link) do { \
  if ((element)->link.tqe_next) \
    (element)->link.tqe_next->link.tqe_prev = (element)->link.tqe_prev; \
  else (head)->tqh_last = (element)->link.tqe_prev; \
  *(element)->link.tqe_prev = (element)->link.tqe_next; \
} while (0)
#define TAILQ_CONCAT(head, other, link) do { \
  if (TAILQ_EMPTY(other)) break; \
  *((other)->tqh_first->link.tqe_prev = (head)->tqh_last) = (other)->tqh_first; \
  (head)->tqh_last = (other)->tqh_last; \
  TAILQ_INIT(other); \
} while (0)

/* Rings, in which the head stands before the first element and after the last. */
#define CIRCLEQ_HEAD(name, type) struct name { struct type *cqh_first, *cqh_last; }
#define CIRCLEQ_HEAD_INITIALIZER(head) { (void *) &(head), (void *) &(head) }
#define CIRCLEQ_ENTRY(type) struct { struct type *cqe_next, *cqe_prev; }
#define CIRCLEQ_FIRST(head) ((head)->cqh_first)
#define CIRCLEQ_LAST(head) ((head)->cqh_last)
#define CIRCLEQ_NEXT(element, link) ((element)->link.cqe_next)
#define CIRCLEQ_PREV(element, link) ((element)->link.cqe_prev)
#define __CIRCLEQ_IS_END(head, element) ((const void *) (element) == (const void *) (head))
#define __CIRCLEQ_AFTER(head, element, link) \
  (*(__CIRCLEQ_IS_END(head, element) ? &(head)->cqh_first : &(element)->link.cqe_next))
#define __CIRCLEQ_BEFORE(head, element, link) \
  (*(__CIRCLEQ_IS_END(head, element) ? &(head)->cqh_last : &(element)->link.cqe_prev))
#define CIRCLEQ_LOOP_NEXT(head, element, link) \
  (__CIRCLEQ_IS_END(head, (element)->link.cqe_next) ? (head)->cqh_first : (element)->link.cqe_next)
#define CIRCLEQ_LOOP_PREV(head, element, link) \
  (__CIRCLEQ_IS_END(head, (element)->link.cqe_prev) ? (head)->cqh_last : (element)->link.cqe_prev)
#define CIRCLEQ_EMPTY(head) __CIRCLEQ_IS_END(head, (head)->cqh_first)
#define CIRCLEQ_FOREACH(each, head, link) \
  for ((each) = (head)->cqh_first; !__CIRCLEQ_IS_END(head, each); (each) = (each)->link.cqe_next)
#define CIRCLEQ_FOREACH_REVERSE(each, head, link) \
  for ((each) = (head)->cqh_last; !__CIRCLEQ_IS_END(head, each); (each) = (each)->link.cqe_prev)
#define CIRCLEQ_INIT(head) ((void) ((head)->cqh_first = (head)->cqh_last = (void *) (head)))
#define __CIRCLEQ_INSERT(head, before, after, element, link) do { \
  (element)->link.cqe_prev = (void *) (before); \
  (element)->link.cqe_next = (void *) (after); \
  __CIRCLEQ_AFTER(head, (element)->link.cqe_prev, link) = (element); \
  __CIRCLEQ_BEFORE(head, (element)->link.cqe_next, link) = (element); \
} while (0)
#define CIRCLEQ_INSERT_HEAD(head, element, link) \
  __CIRCLEQ_INSERT(head, head, (head)->cqh_first, element, link)
#define CIRCLEQ_INSERT_TAIL(head, element, link) \
  __CIRCLEQ_INSERT(head, (head)->cqh_last, head, element, link)
#define CIRCLEQ_INSERT_AFTER(head, old, element, link) \
  __CIRCLEQ_INSERT(head, old, (old)->link.cqe_next, element, link)
#define CIRCLEQ_INSERT_BEFORE(head, old, element, link) \
  __CIRCLEQ_INSERT(head, (old)->link.cqe_prev, old, element, link)
#define CIRCLEQ_REMOVE(head, element, link) do { \
  __CIRCLEQ_BEFORE(head, (element)->link.cqe_next, link) = (element)->link.cqe_prev; \
  __CIRCLEQ_AFTER(head, (element)->link.cqe_prev, link) = (element)->link.cqe_next; \
} while (0)
