system: node
title: "Akar et al., Figure 6: blocking against converter ratio, noncircular range"
fibres: 8
wavelengths: 8
load: 0.3
range: noncircular
precision: 0.02
sweep:
  policy: [far, random]
  degree: [2, 4, 6]
  converter_ratio: [0.03125, 0.0625, 0.125, 0.1875, 0.25, 0.375, 0.5]
