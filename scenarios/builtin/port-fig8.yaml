system: port
title: "Øverby, Figure 8: congestion against fibres, with full conversion"
wavelengths: 16
load: 0.8
precision: 0.005
sweep:
  blocked: [cleared, dumped]
  fibres: 2, 4, 8, ..., 64
