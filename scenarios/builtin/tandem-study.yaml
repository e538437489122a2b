system: tandem
title: "Battestilli and Perros: does the IPP model beat Poisson, over load and burstiness?"
# The paper has no numerical example, so every value here is our choice.
links: 5
wavelengths: 16
local_load: 1
precision: 0.01
sweep:
  local_scv: [1, 4]
  cross_scv: [1, 2, 4, 16]
  cross_load: [4, 6, 8, 12, 16]
