system: hybrid
title: "Hybrid switch, Figure 3: use with dimension --for wavelengths --target 1e-1,1e-2,...,1e-7"
sources: 15
duration_ratio: 100
# A hundred bursts to each circuit make the two loads equal.
burst_share: 0.99009900990099
wavelengths: 5
sweep:
  load: [0.6, 1.2, 1.8]   # burst_load = circuit_load = 0.1, 0.2, 0.3
