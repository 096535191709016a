; McCarthy's function: m(x) = if x > 100 then x - 10 else m(m(x + 11)). It is 91 for all x <= 101.
(set-logic HORN)
(declare-fun m (Int Int) Bool)
(assert (forall ((x Int)) (=> (> x 100) (m x (- x 10)))))
(assert (forall ((x Int) (y Int) (z Int))
  (=> (and (<= x 100) (m (+ x 11) y) (m y z)) (m x z))))
(assert (forall ((x Int) (z Int)) (=> (and (m x z) (<= x 101)) (= z 91))))
(check-sat)
(get-model)
