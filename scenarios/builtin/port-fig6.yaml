system: port
title: "Øverby, Figure 6: congestion against load, with full conversion"
fibres: 4
wavelengths: 16
precision: 0.02
sweep:
  blocked: [cleared, dumped]
  load: 0.1, 0.2, ..., 1
