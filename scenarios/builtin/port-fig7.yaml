system: port
title: "Øverby, Figure 7: congestion against fibres, without conversion"
conversion: none
load: 0.8
precision: 0.002
sweep:
  blocked: [cleared, dumped]
  fibres: 2, 4, 8, ..., 64
