system: port
title: "Øverby, Figure 5: congestion against load, without conversion"
fibres: 4
conversion: none
sweep:
  blocked: [cleared, dumped]
  load: 0.1, 0.2, ..., 1
