* The cheapest mix of three foods with enough protein and between 2000 and 2400 kcal.
NAME          DIET
ROWS
 N  COST
 G  ENERGY
 G  PROTEIN
COLUMNS
    OATS      COST              0.30   ENERGY             380
    OATS      PROTEIN             13
    MILK      COST              0.12   ENERGY              64
    MILK      PROTEIN            3.3
    BEANS     COST              0.45   ENERGY             330
    BEANS     PROTEIN             21
RHS
    NEEDS     ENERGY            2000   PROTEIN             90
RANGES
    NEEDS     ENERGY             400
BOUNDS
 UP LIMITS    OATS                 4
 LO LIMITS    MILK                 2
ENDATA
