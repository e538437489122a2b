system: port
title: "Beyond Øverby: who loses when a few sources are heavy?"
wavelengths: 8
source_groups: "4:8+28:1"
precision: 0.01
sweep:
  blocked: [cleared, dumped]
  load: 0.4, 0.5, ..., 0.9
