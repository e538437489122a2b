system: hybrid
title: "Beyond the hybrid switch: what does pre-emption cost the bursts?"
sources: 10
wavelengths: 5
# Bursts and circuits offer about the same load.
duration_ratio: 10
burst_share: 0.9
precision: 0.005
sweep:
  priority: [none, circuits]
  load: [0.4, 0.5, 0.75, 1, 1.5, 2]
