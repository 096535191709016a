; Horn clauses: the sum of two absolute values is never negative.
(set-logic HORN)
(declare-fun absolute (Int Int) Bool)
(assert (forall ((x Int) (y Int)) (=> (= y (ite (< x 0) (- x) x)) (absolute x y))))
(assert (forall ((a Int) (b Int) (c Int) (d Int))
  (=> (and (absolute a b) (absolute c d) (< (+ b d) 0)) false)))
(check-sat)
(get-model)
