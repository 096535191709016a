; A run of `x = 0; y = x + 2; assert(y > 1)`, and what holds between its steps.
(set-logic QF_LRA)
(declare-const x Real)
(declare-const y Real)
(assert (! (= x 0) :named first))
(assert (! (= y (+ x 2)) :named second))
(assert (! (<= y 1) :named failure))
(check-sat)
(get-interpolants first second failure)
