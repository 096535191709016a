; A loop adds 1 to i and 2 to s, from 0,
; while i < 3. Can s pass 6?
(set-logic HORN)
(declare-fun loop (Int Int) Bool)
(assert (forall ((i Int) (s Int))
  (=> (and (= i 0) (= s 0)) (loop i s))))
(assert (forall ((i Int) (s Int))
  (=> (and (loop i s) (< i 3))
      (loop (+ i 1) (+ s 2)))))
(assert (forall ((i Int) (s Int))
  (=> (and (loop i s) (> s 6)) false)))
(check-sat)
