! Lantern: a short piece in D Dorian. It plays alone, and lantern.toml gives it a mix.
tempo 4, 84;
var root;

map "Kite String" "filter1.cutoff";

! One bar of broken chord above `root`, whose notes ring on together.
sequence "ripple"
  sus {root, root + 7, root + 12, root + 14, root + 19, root + 14},
      {%1, %8, %8, %8, %8, %4}, {70, 50, 55, 50, 60, 45 + rand(0, 10)};

voice 1 begin
  instr "Harp";
  loop 2 begin
    set root = D3; play "ripple";
    set root = F3; play "ripple";
    set root = C3; play "ripple";
    set root = G2; play "ripple";
    if count = 0 then mark "tune";
  end
  mark "close";
  sus {D3, A, D4, F, A, E5}, {%1 * 2, %16, %16, %16, %16, %16}, 60;
end

! The pad swells in from the left.
voice 2 begin
  instr "Slow Glass";
  mixer pan ramp -0.7, 0.3, %1 * 8;
  init 0 exp 20, 55, 7;
  loop 2 begin
    [A3, D4, F], %1, fgen(0, 1);
    [A3, C4, F], %1, fgen(0, 1);
    [G3, C4, E], %1, fgen(0, 1);
    [G3, B, D4], %1, fgen(0, 1);
  end
  [A3, D4, E], %1 * 2, 45;
end

! The fourth value of each note is its cutoff, in hertz.
voice 3 begin
  instr "Kite String";
  sync "tune";
  artic percent 95;
  {A4, D5, E, F}, {%4, %4 + %8, %8, %4}, 70, {900, 1400, 1700, 2200};
  tie {G5, A}, {%2, %16}, 80, 3200;
  {F5, C}, %4, 65, {2000, 1300};
  {E5, R, D, C}, {%4 + %8, %8, %4, %4}, 70, {2400, 2400, 1700, 1300};
  {B4, G, B}, {%2, %4, %4}, 60, {1100, 800, 1100};
  sync "close";
  A4, %1 + %2, 60, 900;
end

voice 4 begin
  instr "Finger Bass";
  sync "tune";
  {D2, F, C, G1, D2}, {%1, %1, %1, %1, %1 * 2}, 70;
end
