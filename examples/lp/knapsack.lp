\ The most valuable load of at most 15 kg.
Maximize
 worth: 10 tent + 7 stove + 4 rope + 3 lamp + 2 food
Subject To
 weight: 8 tent + 6 stove + 4 rope + 2 lamp + 1.5 food <= 15
Bounds
 food <= 3
Binary
 tent stove rope lamp
General
 food
End
