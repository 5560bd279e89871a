First { ; two entries in Fractint's notation
  Angle 4
  Axiom F
  F=F+F-F
}
Sprig {
  Angle 14
  Axiom ++++X
  X=F[@.7+X][@.6!+X]GX
}
