; sum(n) is 0 if n <= 0, and otherwise
; n + sum(n - 1). Is it ever below n?
(set-logic HORN)
(declare-fun sum (Int Int) Bool)
(assert (forall ((n Int) (r Int))
  (=> (and (<= n 0) (= r 0)) (sum n r))))
(assert (forall ((n Int) (r Int))
  (=> (and (> n 0) (sum (- n 1) r))
      (sum n (+ n r)))))
(assert (forall ((n Int) (r Int))
  (=> (and (sum n r) (< r n)) false)))
(check-sat)
