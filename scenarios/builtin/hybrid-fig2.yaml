system: hybrid
title: "Hybrid switch, Figure 2: sensitivity to gamma periods"
# The paper prints 10 wavelengths, at which nothing blocks. It names neither its shapes nor its loads.
sources: 10
wavelengths: 5
burst_share: 0.5
precision: 0.01
sweep:
  duration_ratio: [100, 10000]
  off_period: [exp, "gamma:0.25", "gamma:4"]
  on_period: [exp, "gamma:0.25", "gamma:4"]
  load: [0.3, 0.5, 0.75, 1, 1.5, 2]
