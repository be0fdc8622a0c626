tempo 4, 120;
map "lead" "filter1.cutoff";

voice 1 begin
  instr "lead";
  mixer pan ramp -0.7, 0.5, %1;
  loop 2 begin
    {C4, E, G}, %8, {90, 60, 75}, 800 + 900 * count;
    [A3, C4], %8, 70 + rand(0, 20), 2500;
  end
end
