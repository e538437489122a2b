system: node
title: "Akar et al., Figure 4: blocking against fibres at load 0.7, full range"
wavelengths: 8
range: full
load: 0.7
precision: 0.01
# The numbers of fibres are our choice.
sweep:
  converter_ratio: [0.0625, 0.25, 0.5]
  fibres: [2, 4, 8, 16, 32]
