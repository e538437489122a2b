system: tandem
title: "Beyond Battestilli and Perros: how much rests on exponential on and off periods?"
links: 3
wavelengths: 16
cross_load: 8
precision: 0.01
sweep:
  on_period: [exp, "gamma:0.25", "gamma:4"]
  off_period: ["gamma:0.25", "gamma:0.5", "gamma:1", "gamma:2", "gamma:4"]
