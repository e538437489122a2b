system: hybrid
title: "Hybrid switch, Figure 3: wavelengths for a blocking target (use with dimension --for wavelengths)"
sources: 15
duration_ratio: 100
# A hundred bursts to each circuit make the two classes' loads equal.
burst_share: 0.99009900990099
# With twice as many wavelengths as sources to start from, load is the paper's ρ, the load of each class.
wavelengths: 30
sweep:
  load: [0.1, 0.2, 0.3]
