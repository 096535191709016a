/* --may-fail F defines a macro that ends in F as 1. It accepts those that this folder names. */
#pragma once
#include "errors.h"
#include "heddle.h"

/* A macro that is not defined is spelled as its own, longer name. */
#define SPELLING(text) #text
#define IS_ON(option) (sizeof SPELLING(option) == sizeof "1")

#define FAILS(option) (IS_ON(option) && __heddle_input(0, 1))
#define FAILS_OR_NOTE(option, assumption) \
  (IS_ON(option) ? __heddle_input(0, 1) : (__heddle_note(assumption), 0))

/* What POSIX lets the functions give that initialise an object. */
#define NO_RESOURCES (__heddle_input(0, 1) ? EAGAIN : ENOMEM)
