; Three jobs share one machine. Can all be done by time 9? And by time 8?
(set-logic QF_LIA)
(declare-const a Int)
(declare-const b Int)
(declare-const c Int)
(define-fun apart ((s Int) (length Int) (t Int) (other Int)) Bool
  (or (<= (+ s length) t) (<= (+ t other) s)))
(define-fun done-by ((end Int)) Bool
  (and (<= (+ a 2) end) (<= (+ b 3) end) (<= (+ c 4) end)))

(assert (! (and (>= a 0) (>= b 0) (>= c 0)) :named start))
(assert (! (and (apart a 2 b 3) (apart a 2 c 4) (apart b 3 c 4)) :named one-machine))

(push 1)
(assert (and (done-by 9) (< c a b)))
(check-sat)
(get-value (a b c))
(pop 1)

(assert (! (done-by 8) :named deadline))
(check-sat)
(get-unsat-core)
