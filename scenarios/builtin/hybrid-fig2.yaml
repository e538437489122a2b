system: hybrid
title: "Hybrid switch, Figure 2: sensitivity to gamma periods"
sources: 10
wavelengths: 5
burst_share: 0.5
precision: 0.01
sweep:
  duration_ratio: [100, 10000]
  off_period: [exp, "gamma:0.25", "gamma:4"]
  on_period: [exp, "gamma:0.25", "gamma:4"]
  load: [0.4, 0.7, 1, 1.5, 2]
