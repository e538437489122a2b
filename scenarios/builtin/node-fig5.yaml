system: node
title: "Akar et al., Figure 5: blocking against converter ratio, circular range"
# The paper gives neither the fibres nor the degrees.
fibres: 8
wavelengths: 8
load: 0.3
range: circular
precision: 0.01
sweep:
  degree: [2, 4, 6]
  policy: [far, random]
  converter_ratio: [0, 0.03125, 0.0625, 0.09375, 0.125, 0.15625, 0.203125, 0.25, 0.375, 0.5]
